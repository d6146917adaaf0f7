// What each value of the option `dedupe` does about a preset or plugin that is listed again.

/** How a preset that is listed stands to its earlier listings, under the same label. */
export interface Repeat {
  isFromTop: boolean;
  wasApplied: boolean;
  hadSameOptions: boolean;
}

export interface Dedupe {
  /** Whether a plugin takes the place of its earlier self, and `[id, false]` takes an entry away. */
  knowsEntries: boolean;
  /** Whether a preset gets the options of its last listing, which has to be looked up before its turn. */
  reconfigures: boolean;
  skips(repeat: Repeat): boolean;
}

const MODES: Record<'false' | 'true' | 'replace', Dedupe> = {
  false: { knowsEntries: false, reconfigures: false, skips: () => false },
  true: {
    knowsEntries: true,
    reconfigures: false,
    skips: ({ isFromTop, hadSameOptions }) => hadSameOptions && !isFromTop,
  },
  replace: {
    knowsEntries: true,
    reconfigures: true,
    // Only a top config that comes too late to re-configure the preset applies it again.
    skips: ({ isFromTop, wasApplied, hadSameOptions }) => (isFromTop ? hadSameOptions : wasApplied),
  },
};

export const dedupeFor = (option: boolean | 'replace' = false) => MODES[`${option}`];
