// The page of `presetry inspect`, in a real browser. Screenshots go to .cache/screenshots.
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import axe from 'axe-core';
import { chromium } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { folder, node, ROOT } from '../setup.mjs';

let browser;
beforeAll(async () => {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const onPath = process.env.PATH.split(delimiter).flatMap((it) =>
    names.map((name) => join(it, name)),
  );
  const executablePath = process.env.CHROME_BIN ?? onPath.find(existsSync);
  if (!executablePath) throw new Error('This needs Chromium or Chrome, on PATH or in CHROME_BIN.');
  browser = await chromium.launch({ executablePath });
});
afterAll(() => browser?.close());

/** Writes the page and opens it. The test fails if it asks for anything else, or has an error. */
async function inspect(cwd, line, settings) {
  const out = join(folder(), 'page.html');
  const run = node([join(ROOT, 'dist/cli.js'), 'inspect', ...line.split(' '), '--out', out], {
    cwd,
  });
  // The search for lines that change nothing says what it could not prove.
  expect([run.status, run.stderr.replace(/^note Passed over .*\n/, '')]).toEqual([0, '']);
  const page = await browser.newPage({ viewport: { width: 1200, height: 720 }, ...settings });
  const trouble = [];
  page.on('pageerror', (error) => trouble.push(error.message));
  page.on('console', (message) => trouble.push(message.text()));
  page.on('request', (request) => request.isNavigationRequest() || trouble.push(request.url()));
  onTestFinished(async () => (await page.close(), expect(trouble).toEqual([])));
  await page.goto(pathToFileURL(out).href);
  return page;
}

const eslint = (settings) =>
  inspect(
    join(ROOT, 'examples'),
    'eslint --cwd project --config .eslintrc.yaml --file test/app.test.ts',
    settings,
  );
const keysOn = (page) => page.locator('.key').allTextContents();
const shoot = (page, name) =>
  page.screenshot({ path: join(ROOT, `.cache/screenshots/${name}.png`) });

test('by keyboard alone: search, open a history, filter, and change tabs', async () => {
  const page = await eslint();
  await page.keyboard.press('/');
  await page.keyboard.type('unused vars');
  expect(await keysOn(page)).toEqual([
    'rules.no-unused-vars',
    'rules.@typescript-eslint/no-unused-vars',
  ]);
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  const marked = await page.locator('.history mark').allTextContents();
  expect(marked).toEqual([
    expect.stringMatching(/^\d+ +'no-unused-vars': \['error'/),
    '2extends: airbnb-base',
    expect.stringMatching(/^\d+ +'no-unused-vars': 'off'/),
    '9    extends: plugin:@typescript-eslint/recommended',
    '12      no-unused-vars: warn',
  ]);
  expect(
    await page.locator('.history li').evaluateAll((all) => all.map((it) => it.className)),
  ).toEqual(['applies', 'overridden', 'applies']);
  expect(await page.locator('.value').first().innerText()).toContain('.eslintrc.yaml for test/**');
  await shoot(page, 'light');

  for (const key of ['/', 'Backspace', 'Tab', 'Tab', 'Space']) await page.keyboard.press(key);
  expect(await keysOn(page)).toContain('rules.no-console');
  expect(await keysOn(page)).not.toContain('rules.semi');

  for (const key of ['/', 'Shift+Tab', 'ArrowRight']) await page.keyboard.press(key);
  expect(await page.getByRole('tabpanel', { name: 'Sections' }).innerText()).toMatch(
    /applies\s+\*\.ts\s+project.\.eslintrc\.yaml:8:5/,
  );
});

test('a preset in the tree, or a section, filters the table by its layer', async () => {
  const page = await eslint();
  await page.locator('aside').getByRole('button', { name: 'strict.js' }).click();
  expect(await keysOn(page)).toEqual(['rules.strict']);
  await page.locator('aside').getByRole('button', { name: 'test/**' }).click();
  expect(await keysOn(page)).toEqual(['rules.no-unused-vars']);
  await page.getByLabel('Layer').selectOption({ label: 'project/.eslintrc.yaml' });
  expect(await keysOn(page)).toEqual(['rules.no-console']);
});

test.each([
  ['dark', { colorScheme: 'dark' }, 'rgb(20, 23, 28)'],
  ['phone', { viewport: { width: 360, height: 740 } }, 'rgb(255, 255, 255)'],
])(
  '%s: it has its colours, and no tab is wider than the window',
  async (name, settings, colour) => {
    const page = await eslint(settings);
    await page.getByRole('searchbox').fill('no-unused');
    await page.getByRole('button', { name: 'rules.no-unused-vars' }).click();
    await shoot(page, name);
    expect(await page.evaluate('getComputedStyle(document.body).backgroundColor')).toBe(colour);
    for (const tab of await page.getByRole('tab').all()) {
      await tab.click();
      expect(
        await page.evaluate('document.documentElement.scrollWidth - innerWidth'),
      ).toBeLessThanOrEqual(0);
    }
  },
);

test('warnings, sections that do not apply, and lines that change nothing', async () => {
  const cwd = folder({
    '.xrc':
      'presets: [./p]\nprot: 1\nsame: 1\nlist: [a]\noverrides:\n  - files: "*.md"\n    ignores: a.md\n    same: 2',
    'p.json': { same: 1, list: ['a'] },
    'o.cjs': 'module.exports = { sections: true, defaults: { port: 0 } }',
  });
  const page = await inspect(cwd, 'x --options o.cjs --file a.js');
  const textOf = async (name) => {
    await page.getByRole('tab', { name }).click();
    await shoot(page, name);
    return page.locator('.cards > li').allInnerTexts();
  };
  expect(await textOf('Warnings')).toEqual([
    expect.stringMatching(/Did you mean "port"\?\s+\.xrc:2:1/),
  ]);
  expect(await textOf('Sections')).toEqual([
    expect.stringMatching(/does not apply\s+\*\.md\s+except a\.md\s+\.xrc:6:5/),
  ]);
  expect(await textOf('No effect')).toEqual([
    expect.stringMatching(/"same" repeats what p\.json:2:3 gives/),
    expect.stringMatching(/for \*\.md, matches no file/),
  ]);
});

test('text from a config stays text', async () => {
  const markup = '</script><!--<script><img src=x onerror=alert(1)>';
  const page = await inspect(folder({ '.xrc': { [markup]: markup } }), 'x');
  await page.locator('.key').click();
  expect(await keysOn(page)).toEqual([markup]);
  expect(await page.locator('mark').textContent()).toContain(markup);
  expect(await page.locator('img').count()).toBe(0);
});

test('of 10,000 values it draws a few, and reaches all by search and by scrolling', async () => {
  const rules = Object.fromEntries(Array.from({ length: 10_000 }, (_, n) => [`rule-${n}`, n]));
  const page = await inspect(folder({ '.xrc': { rules } }), 'x');
  expect(await page.getByRole('status').textContent()).toBe('10,000 of 10,000 values');
  expect(await keysOn(page)).toHaveLength(100);
  await page.keyboard.press('End');
  await page.getByRole('button', { name: 'rules.rule-150' }).waitFor();
  await page.getByRole('searchbox').fill('rule-9999');
  expect(await keysOn(page)).toEqual(['rules.rule-9999']);
});

test('its address holds its state, so that a view can be shared', async () => {
  const page = await eslint();
  await page.getByRole('searchbox').fill('no-unused');
  await page.getByRole('button', { name: 'rules.no-unused-vars' }).click();
  await page.getByRole('tab', { name: 'Sections' }).click();
  const address = page.url();
  await page.goto('about:blank');
  await page.goto(address);
  expect(await page.getByRole('tab', { selected: true }).innerText()).toMatch(/^Sections/);
  await page.getByRole('tab', { name: 'Values' }).click();
  expect(await page.getByRole('searchbox').inputValue()).toBe('no-unused');
  expect(await page.locator('.history mark').count()).toBe(5);
});

test.each(['light', 'dark'])(
  'axe-core finds nothing on any tab, in %s colours',
  async (colorScheme) => {
    const page = await eslint({ colorScheme, viewport: { width: 900, height: 720 } });
    await page.getByRole('searchbox').fill('no-unused');
    await page.getByRole('button', { name: 'rules.no-unused-vars' }).click();
    await page.evaluate(axe.source);
    for (const tab of await page.getByRole('tab').all()) {
      await tab.click();
      const { violations } = await page.evaluate('axe.run({ preload: false })');
      expect(
        violations.map(({ id, nodes }) => [id, nodes[0].html, nodes[0].failureSummary]),
      ).toEqual([]);
    }
  },
);
