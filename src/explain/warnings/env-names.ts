import { placeIn } from '../../core/layer';
import { nearMissesOf } from '../../core/near-miss';
import { isPublished, type CheckInput, type Finding } from './check';
import { USUAL_ENVS } from './markers';

/** `staging2` beside `staging` is no slip. */
function isSlipFor(name: string, meant: string): boolean {
  const letters = (word: string) => word.replace(/[\d_-]/g, '');
  return letters(name) !== letters(meant) && nearMissesOf([meant])(name) !== undefined;
}

/** A `$env` section that does not apply because its name, or that of the environment, is misspelt. */
export function* misspeltEnvs({ history, envName = '' }: CheckInput): Generator<Finding> {
  const all = history.records.flatMap(({ layer }) => layer.envNames ?? []);
  for (const { layer } of history.records) {
    for (const name of layer.envNames ?? []) {
      const place = { ...placeIn(layer, ['$env', name]), path: ['$env', name] };
      const meant = USUAL_ENVS.includes(name)
        ? undefined
        : USUAL_ENVS.find((it) => isSlipFor(name, it));
      const isShort = /^(?:prod|dev)$/.test(envName)
        ? name.startsWith(envName)
        : envName === 'production' && name === 'prod';
      if (meant && !isPublished(layer) && name !== envName) {
        yield {
          ...place,
          message: `"$env.${name}" does not apply in ${meant}. Did you mean "${meant}"?`,
        };
      } else if (!meant && !all.includes(envName) && (isShort || isSlipFor(envName, name))) {
        yield {
          ...place,
          message: `The environment is "${envName}", so "$env.${name}" does not apply. Did you mean "${name}"?`,
        };
      }
    }
  }
}
