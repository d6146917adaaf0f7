// Which config of a saved project is to be held against which of today's, and for which files.
import { addTo, remembering } from '../../tools/values';
import type { Config, Snapshot } from './snapshot';

export interface Pair {
  old: Config;
  now: Config;
  /** Absent for today's usual environment. */
  env: string | undefined;
  files: string[];
}

export interface Pairing {
  pairs: Pair[];
  /** The files that a run takes up now and did not, and the reverse. A file that is new or deleted is neither. */
  added: Set<string>;
  dropped: Set<string>;
  /** Whether any file has values on both sides. */
  hasCommonFile: boolean;
}

/** A config that holds no file stands under a name that no file has. */
const namesOf = ({ files, config }: Config) => (files.length > 0 ? files : [`\0${config}`]);

/** One side, in one environment. A run that does not name that environment has its usual values there. */
function sideIn({ configs, refused, env: usual }: Snapshot, env: string | undefined) {
  const isIn = (it: { env?: string }) => (it.env ?? usual) === env;
  const named = new Set(configs.filter(isIn).map(({ run }) => run));
  const failed = new Set(
    refused.filter((it) => it.isUnreadable && isIn(it)).flatMap(({ files }) => files),
  );
  const own = configs.filter((it) => (named.has(it.run) ? isIn(it) : it.env === undefined));
  const byFile = new Map<string, Config[]>();
  for (const config of own)
    for (const file of namesOf(config))
      if (isIn(config) || !failed.has(file)) addTo(byFile, file, config);
  return { byFile, failed, runs: new Set(own.map(({ run }) => run)) };
}

const knownTo = ({ configs, refused, leftOut }: Snapshot) =>
  new Set([...leftOut, ...[...configs, ...refused].flatMap(({ files }) => files)]);

/** Today's side has been read in every environment of the saved one, unless the user has named just one. */
export function pairUp(saved: Snapshot, today: Snapshot): Pairing {
  const pairing: Pairing = {
    pairs: [],
    added: new Set(),
    dropped: new Set(),
    hasCommonFile: false,
  };
  const [wasKnown, isKnown] = [knownTo(saved), knownTo(today)];

  for (const env of new Set([undefined, ...today.configs.map((it) => it.env)])) {
    const [before, after] = [sideIn(saved, env ?? today.env), sideIn(today, env ?? today.env)];
    const pairsWith = remembering((old: Config) =>
      remembering((now: Config) => {
        const pair: Pair = { old, now, env, files: [] };
        pairing.pairs.push(pair);
        return pair;
      }),
    );

    for (const file of new Set([...before.byFile.keys(), ...after.byFile.keys()])) {
      const [olds = [], nows = []] = [before.byFile.get(file), after.byFile.get(file)];
      const isFile = file[0] !== '\0';
      function pair(old: Config, now: Config): void {
        const { files } = pairsWith(old)(now);
        if (isFile) files.push(file);
        pairing.hasCommonFile ||= isFile;
      }
      const gone = olds.filter((old) => !nows.some(({ run }) => run === old.run));
      for (const now of nows) {
        // A file may have moved to another run. In a new run, it is held against what it had.
        const old =
          olds.find(({ run }) => run === now.run) ??
          gone.shift() ??
          (before.runs.has(now.run) ? undefined : olds[0]);
        if (old) pair(old, now);
        else if (wasKnown.has(file)) pairing.added.add(file);
      }
      for (const old of gone) {
        const now = after.runs.has(old.run) ? undefined : nows[0];
        if (after.failed.has(file)) continue;
        if (now) pair(old, now);
        else if (isKnown.has(file)) pairing.dropped.add(file);
      }
    }
  }
  return pairing;
}
