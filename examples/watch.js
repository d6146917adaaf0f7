// Watches the ESLint config of project/. Edit project/.eslintrc.yaml while it runs; Ctrl+C ends it.
import { relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createLoader } from 'presetry';

const loader = createLoader({
  name: 'eslint',
  cwd: fileURLToPath(new URL('project', import.meta.url)),
  presets: 'extends',
  plugins: false,
  sections: true,
  processor: 'overlay',
  overrides: { extends: { resolve: { prefix: 'eslint-config' } } },
});

const watcher = await loader.watch(({ changes, error }) => {
  if (error) console.error(`${error.message}\n\nThe last good config stays.`);
  for (const { path, before, after, origin } of changes) {
    const place = origin?.line ? `  ${relative('', origin.filepath)}:${origin.line}` : '';
    console.log(`${path.join('.')}: ${JSON.stringify(before)} → ${JSON.stringify(after)}${place}`);
  }
});
console.log(`Watching ${watcher.result?.files.length ?? 0} files.`);
