// The page's script. It runs in the browser.
import type { Branch, Note, Section } from '../model';
import { remember, remembered } from './address';
import { count, element, excerpt, inPages, report, span, wayBack } from './dom';
import { layer, overridden, restoreValues, search, showValues, values } from './values';

/** How many values each layer has a part in. */
const sizes = report.layers.map(() => 0);
for (const { history } of report.rows)
  for (const index of new Set(history.map((step) => step.layer)))
    sizes[index] = (sizes[index] ?? 0) + 1;

function layerButton(index: number, ...children: (Node | string)[]): HTMLElement {
  function onclick() {
    [layer.value, search.value, overridden.checked] = [
      layer.value === String(index) && values.isConnected ? '' : String(index),
      '',
      false,
    ];
    showValues();
    markLayer();
    open(0);
    if (!isWide) layer.focus();
  }
  return element('button', { className: 'layer', value: String(index), onclick }, children);
}

function markLayer(): void {
  for (const button of aside.querySelectorAll('button'))
    button.ariaPressed = String(button.value === layer.value);
}

function treeOf(branches: Branch[]): HTMLElement {
  const items = branches.map(({ kind, name, note, layer: index, children }) => {
    const label = [span('kind', kind), span('name', name), span('note', note)];
    const size = index !== undefined && sizes[index] ? span('size', count(sizes[index])) : '';
    const own =
      index === undefined
        ? element('p', { className: 'layer' }, label)
        : layerButton(index, ...label, size);
    return element('li', {}, own, children.length > 0 && treeOf(children));
  });
  return element('ul', {}, items);
}

function sectionCard(section: Section): HTMLElement {
  const { label = '', files, ignores, layer: index, place } = section;
  return element(
    'li',
    { className: index === undefined ? '' : 'applies' },
    element(
      'p',
      {},
      span('tag', index === undefined ? 'does not apply' : '✔ applies'),
      span('name', label),
      element('code', {}, files),
      ignores && element('span', {}, 'except ', element('code', {}, ignores)),
    ),
    element(
      'p',
      {},
      span('place', place),
      index !== undefined && Boolean(sizes[index]) && layerButton(index, 'Show its values'),
    ),
    excerpt(section),
    wayBack(section),
  );
}

function noteCard(note: Note): HTMLElement {
  const { title, text, place } = note;
  return element(
    'li',
    { className: 'doubt' },
    element('p', {}, span('tag', title), span('text', text)),
    element('p', {}, span('place', place)),
    excerpt(note),
  );
}

function cards<T>(
  items: T[],
  render: (item: T) => HTMLElement,
  about: string,
  ifNone: string,
): HTMLElement {
  const list = element('ul', { className: 'cards' });
  return element(
    'div',
    {},
    element('p', { className: 'note intro' }, items.length > 0 ? about : ifNone),
    list,
    inPages(items, list, render),
  );
}

const { rows, sections, warnings, idle: needless } = report;
const PANELS: [string, number, HTMLElement][] = [
  ['Values', rows.length, values],
  [
    'Sections',
    sections.length,
    cards(
      sections,
      sectionCard,
      'Settings for some files. To see the config of another file, make this page with --file.',
      'There are no settings for some files.',
    ),
  ],
  [
    'Warnings',
    warnings.length,
    cards(warnings, noteCard, 'These are probably mistakes.', 'Nothing looks like a mistake.'),
  ],
  [
    'No effect',
    needless.length,
    cards(
      needless,
      noteCard,
      'These lines of your own config change nothing here.',
      'Every line of your own config changes something.',
    ),
  ],
];

const panel = element('div', { role: 'tabpanel' });
const tabs = PANELS.map(([name, size], index) => {
  function onkeydown({ key }: KeyboardEvent) {
    const step = { ArrowRight: 1, ArrowLeft: PANELS.length - 1 }[key];
    if (step) open((index + step) % PANELS.length)?.focus();
  }
  return element(
    'button',
    { role: 'tab', onclick: () => open(index), onkeydown },
    `${name} `,
    span(index > 1 && size > 0 ? 'size doubt' : 'size', count(size)),
  );
});

function open(index: number): HTMLElement | undefined {
  tabs.forEach((tab, at) =>
    Object.assign(tab, { ariaSelected: String(at === index), tabIndex: at === index ? 0 : -1 }),
  );
  const [name = '', , content = ''] = PANELS[index] ?? [];
  remember('tab', index > 0 ? [name] : []);
  panel.ariaLabel = name;
  if (panel.firstChild !== content) panel.replaceChildren(content);
  return tabs[index];
}

const isWide = matchMedia('(min-width: 56rem)').matches;
const aside = element(
  'aside',
  {},
  element(
    'details',
    { open: isWide },
    element('summary', {}, 'Presets and plugins'),
    treeOf(report.tree),
  ),
);

document.title = `${report.name} config`;
document.body.append(
  element(
    'header',
    {},
    element('h1', {}, document.title),
    report.about.map((text) => element('code', {}, text)),
  ),
  element('main', {}, element('div', { role: 'tablist' }, tabs), panel),
  aside,
);
layer.addEventListener('input', markLayer);
document.addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === search || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  open(0);
  search.select();
  search.focus();
});

function restore(): void {
  open(
    Math.max(
      PANELS.findIndex(([name]) => name === remembered('tab')[0]),
      0,
    ),
  );
  restoreValues();
  markLayer();
}
addEventListener('hashchange', restore);
restore();
