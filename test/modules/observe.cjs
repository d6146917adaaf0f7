// Prints the value of the config in each numbered folder: observe.cjs <way> <count> <library>
const { readdirSync } = require('node:fs');
const { resolve } = require('node:path');
const { pathToFileURL } = require('node:url');

const [way, count, library] = process.argv.slice(2);

/** Gives the config of a loader that has been through `before`. */
const through = (method, before) => async (cwd) => {
  let refuses = false;
  const validator = () => void (refuses && JSON.parse('{'));
  const loader = require(library).createLoader({ name: 'example', cwd, validator });
  const attempt = async (fails = false) => {
    refuses = fails;
    await Promise.allSettled([(async () => loader[method]())()]);
    refuses = false;
  };
  await before(loader, attempt);
  return (await loader[method]()).config;
};
const cleared = async (loader, attempt) => (
  await attempt(),
  loader.clear(),
  await attempt(),
  loader.clear()
);

const WAYS = {
  async plain(cwd) {
    const name = readdirSync(cwd).find((it) => it.startsWith('example.config.'));
    const exported = (await import(pathToFileURL(resolve(cwd, name)))).default;
    return typeof exported === 'function' ? exported() : exported;
  },
  first: through('load', () => {}),
  'first, sync': through('loadSync', () => {}),
  cleared: through('load', cleared),
  'cleared, sync': through('loadSync', cleared),
  failed: through('load', (_, attempt) => attempt(true)),
  watched: through('load', async (loader) => (await loader.watch(() => {})).close()),
};

async function main() {
  const values = [];
  for (let n = 0; n < count; n++) {
    const outcome = WAYS[way](resolve(String(n))).then((config) => config.later?.() ?? config);
    values.push(await outcome.catch(({ code }) => (code === 'ASYNC_REQUIRED' ? code : 'an error')));
  }
  console.log(JSON.stringify(values));
}

main();
