// The public API is in lite.ts. This entry adds a way for a tool's bundler to find the heavy packages.
import { offerHeavyPackages } from './packages/offer-heavy';

export * from './lite';

offerHeavyPackages();
