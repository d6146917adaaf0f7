// Installs and builds whatever is missing or out of date. It needs nothing but Node and npm.
import { execSync } from 'node:child_process';
import { readdirSync, statSync } from 'node:fs';

const changed = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

// The examples are a project of their own, because they need ESLint 8 and we lint with a later one.
// Further folders may be given as arguments.
for (const folder of ['.', 'examples', ...process.argv.slice(2)]) {
  if (
    changed(`${folder}/node_modules/.package-lock.json`) < changed(`${folder}/package-lock.json`)
  ) {
    const what =
      folder === '.' ? "presetry's dependencies" : `the tools and presets for ${folder}/`;
    console.error(`Installing ${what}. This is needed once, and may take a minute…`);
    execSync('npm ci --ignore-scripts --include=dev --no-audit --no-fund', {
      cwd: folder,
      stdio: 'inherit',
    });
  }
}

const inputs = ['src', 'scripts']
  .flatMap((folder) =>
    ['', ...readdirSync(folder, { recursive: true })].map((it) => `${folder}/${it}`),
  )
  .concat('package.json', 'tsconfig.json', 'node_modules/.package-lock.json');
// The build writes this file last.
const built = changed('dist/index.d.ts');
if (inputs.some((path) => changed(path) >= built)) {
  console.error('Building dist/…');
  await import('./build.mjs');
}
