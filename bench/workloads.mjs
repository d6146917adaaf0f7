// Writes the files that the benchmark reads.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** 50 nested rules. Each neighbour sets 25 of them too, key for key, so values and lists merge. */
function preset(index) {
  const rules = {};
  for (let n = index * 25; n < index * 25 + 50; n++) {
    const level = index % 2 === 0 ? 'error' : 'warn';
    rules[`rule-${n}`] = { level, options: { max: index, tags: [`tag-${index}`] } };
  }
  return { rules };
}

export function writePresets(root, count) {
  for (let index = 0; index < count; index++) {
    const folder = join(root, 'node_modules', `bench-preset-${index}`);
    const manifest = { name: `bench-preset-${index}`, version: '1.0.0', main: 'index.js' };
    write(join(folder, 'package.json'), JSON.stringify(manifest));
    write(join(folder, 'index.js'), `module.exports = ${JSON.stringify(preset(index), null, 2)};`);
  }
}

export function writeLargeConfig(root, megabytes) {
  const rules = {};
  for (let n = 0, size = 0; size < megabytes * 1e6; n++) {
    const rule = { level: 'error', options: { max: n, names: ['first', 'second'] } };
    rules[`rule-${n}`] = rule;
    size += JSON.stringify(rule).length + `"rule-${n}":,`.length;
  }
  write(join(root, `large-${megabytes}.json`), JSON.stringify({ rules }));
}

export function writeRcFile(root) {
  write(join(root, 'project/.benchrc.json'), JSON.stringify({ port: 8080, tags: ['a', 'b'] }));
  mkdirSync(join(root, 'project/1/2/3/4/5'), { recursive: true });
}
