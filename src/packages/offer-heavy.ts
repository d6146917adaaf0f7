import defer * as heavy from './heavy';
import { heavySource } from './heavy-source';

export function offerHeavyPackages(): void {
  heavySource.load = () => heavy.HEAVY;
}
