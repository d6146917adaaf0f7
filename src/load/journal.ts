import { copy } from '../core/copy';
import type { ConfigError } from '../core/errors';
import type { KnownKey } from '../core/known-key';
import { placeIn, whereabouts, type Layer } from '../core/layer';
import { getAt, withValueAt, type Path } from '../core/paths';
import { snapshot } from '../core/snapshot';
import type { PlainObject } from '../core/values';
import { LayerRecord } from '../explain/history';
import defer * as pathKeys from '../lifecycle/paths';
import { isUnreadable } from '../lifecycle/read-file';
import type { Observer, Run } from '../lifecycle/run';
import type { Draft } from '../lifecycle/stages';
import defer * as marking from '../processors/markers';
import { knownFromAll, knownFromValue, UNKNOWN } from '../schema/known';
import type { StandardSchema } from '../schema/standard-schema';
import type { Mask } from '../secrets/mask';
import defer * as conversion from '../sources/convert';
import defer * as adding from './add-to-defaults';
import { withDefaults } from './defaults';
import defer * as bySchema from './by-schema';
import defer * as thrown from './thrown';

/** Watches the walk for the loader: it converts text, and keeps what `explain` will need. */
export class Journal implements Observer {
  /** The defaults, then each layer that was applied, in order. */
  readonly records: LayerRecord[] = [];
  readonly files = new Set<string>();
  /** Under `lenient`, the errors of the files that were skipped. */
  readonly errors: ConfigError[] = [];
  readonly #open = new Map<Draft, LayerRecord>();

  constructor(
    readonly run: Run,
    readonly isLenient: boolean,
    readonly mask: Mask | undefined,
    readonly schema?: { of: StandardSchema; cwd: string },
  ) {}

  /** The keys and types known so far. What the presets and plugins keys hold is not a known type. */
  known(
    known = knownFromAll([this.run.settings.declared ?? UNKNOWN, knownFromValue(this.run.result)]),
  ): KnownKey {
    const { settings } = this.run;
    const isEntries = (key: string | number) =>
      key === settings.presets?.key || key === settings.plugins?.key;
    return {
      types: () => ['object'],
      keys: () => known.keys().filter((key) => !isEntries(key)),
      at: (key) =>
        isEntries(key) ? { ...knownFromValue(['id']), value: undefined } : known.at(key),
      narrow: (valueOf) => this.known(known.narrow?.(valueOf)),
    };
  }

  admitted(draft: Draft, given: unknown): void {
    const { layer, value, shape } = draft;
    // Before any hook runs, so that a hook's error cannot give a secret away.
    this.mask?.learn(given, layer.overlays);
    this.#convert(layer, value);
    const written = snapshot(value, shape);
    this.#open.set(draft, new LayerRecord(draft, written));
  }

  prepared(draft: Draft): void {
    const { preprocessor, hasPaths } = this.run.settings;
    if (!preprocessor && !hasPaths) return;
    const record = Object.assign(this.#recordOf(draft), {
      prepared: copy(draft.value),
      markers: draft.markers,
    });
    if (!hasPaths) return;
    let unhooked: unknown;
    record.unhooked = () =>
      (unhooked ??= new pathKeys.LayerPaths(this.run.settings, draft.layer, true).apply(
        copy(record.written),
      ));
  }

  folding(draft: Draft): void {
    if (this.schema) {
      for (const { action, path } of draft.markers) if (action === 'remove') this.defaultAt(path);
      draft.markers.push(...bySchema.listsGivingWay(this.run, draft));
    }
    const record = this.#recordOf(draft);
    const hasWaited = draft.presets.length > 0 || this.run.settings.dedupe.reconfigures;
    record.isTraced = this.run.settings.trace ?? false;
    record.index = this.records.push(record) - 1;
    for (const path of draft.unmarked ?? [])
      for (const value of new Set([record.written, record.prepared]))
        marking.putBackAdd(value, path);
    if (draft.markers.length > 0) adding.addToDefaults(draft, this.run.result, this.records);
    // The layers that came in while it waited, its presets among them, may have made more types known.
    if (!hasWaited || !draft.layer.convertsText) return;
    for (const value of [draft.value, record.written, record.prepared])
      this.#convert(draft.layer, value);
  }

  keyPrepared(draft: Draft, path: Path, value: unknown): void {
    const record = this.#recordOf(draft);
    record.prepared = withValueAt(record.prepared, path, copy(value)) as PlainObject;
  }

  defaultAt(path: Path): unknown {
    if (this.schema) bySchema.adoptDefault(this.run.settings, this.schema, this.records, path);
    return getAt(withDefaults({}, this.records), path);
  }

  placeThrown(error: unknown, layer: Layer, path: Path, context: string): string {
    const own = [...this.#open.values()].findLast((record) => record.layer === layer);
    return thrown.place(error, { layer, path, context, own, run: this.run, records: this.records });
  }

  skips(error: unknown): boolean {
    if (!this.isLenient || !isUnreadable(error)) return false;
    this.errors.push(error as ConfigError);
    return true;
  }

  #recordOf(draft: Draft): LayerRecord {
    return this.#open.get(draft) as LayerRecord;
  }

  /** Converts the strings of an INI file or a text source, in place, to the types known so far. */
  #convert(layer: Layer, value: PlainObject): void {
    if (!layer.convertsText) return;
    const blame = (path: Path) => ({
      name: layer.overlays ? placeIn(layer, path).name : undefined,
      parts: whereabouts(layer, path),
    });
    // A loader shares what a source gave between loads.
    layer.unfitTexts = [...(layer.unfitTexts ?? [])];
    conversion.convertText(value, this.known(), [], blame, layer.unfitTexts);
  }
}
