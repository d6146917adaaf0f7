// The keys that a tool declares to be paths become absolute.
import { dirname, resolve } from 'node:path';
import { withDetails } from '../core/errors';
import { whereabouts, type Layer, type Marker } from '../core/layer';
import { isNegated, type Path } from '../core/paths';
import { isArray, isPlainObject, setOwn } from '../core/values';
import { withHome } from '../disk/files';
import { ruleFor } from '../processors/rules';
import type { Override } from './options';
import defer * as resolving from './resolver';
import type { Settings } from './settings';

/** Makes the paths of one layer absolute. With `isLenient`, a module that is not found keeps its name. */
export class LayerPaths {
  constructor(
    readonly settings: Settings,
    readonly layer: Layer,
    readonly isLenient = false,
  ) {}

  /** `value`, which is the engine's own and stands at `at` with the settings `rule`, with its paths absolute. */
  apply(
    value: unknown,
    rule: Override = { overrides: this.settings.overrides },
    at: Path = [],
  ): unknown {
    const { items, overrides, path } = rule;
    if (isArray(value)) {
      return value.map((item, index) => {
        const own = items ? this.apply(item, items, [...at, index]) : item;
        if (!path) return own;
        // A module may be listed with its options: `['name', { … }]`.
        const isPair =
          path === 'module' && isArray(own) && own.length === 2 && typeof own[1] !== 'string';
        return isPair
          ? own.with(0, this.#absolute(own[0], rule, [...at, index]))
          : this.#absolute(own, rule, [...at, index]);
      });
    }
    if (items) value = this.apply(value, items, at);
    if (!isPlainObject(value)) return path ? this.#absolute(value, rule, at) : value;
    for (const key of overrides ? Object.keys(value) : [])
      setOwn(value, key, this.apply(value[key], ruleFor(overrides, key), [...at, key]));
    return value;
  }

  /** The items that a `$remove` lists for such a key are paths too. */
  applyToRemovals(markers: readonly Marker[]): void {
    const top: Override = { overrides: this.settings.overrides };
    for (const marker of markers) {
      const rule = marker.path.reduce((above, key) => ruleFor(above.overrides, String(key)), top);
      if (marker.action === 'remove' && (rule.path ?? rule.items))
        marker.items = new LayerPaths(this.settings, this.layer, true).apply(
          marker.items,
          rule,
        ) as unknown[];
    }
  }

  #absolute(value: unknown, rule: Override, at: Path): unknown {
    const { layer } = this;
    if (typeof value !== 'string' || value === '') return value;
    if (rule.path === 'module') return this.#module(withHome(value), rule, at);
    const folder =
      rule.path === 'root' ? layer.root : layer.filepath ? dirname(layer.filepath) : layer.dirname;
    return isNegated(value)
      ? `!${resolve(folder, withHome(value.slice(1)))}`
      : resolve(folder, withHome(value));
  }

  #module(id: string, { resolve: naming = {} }: Override, at: Path): string {
    const resolver = resolving.resolverFor(this.settings);
    const request = { id, dirname: this.layer.dirname, naming };
    try {
      return (
        resolver.find(request)?.filepath ??
        (this.isLenient ? id : resolver.notFound(request, 'module'))
      );
    } catch (error) {
      throw withDetails(error, whereabouts(this.layer, at));
    }
  }
}
