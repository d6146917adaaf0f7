// The table of values, with its search and filters.
import type { Row, Step } from '../model';
import { remember, remembered } from './address';
import { count, element, excerpt, inPages, report, span, wayBack } from './dom';

function historyOf({ whole, history }: Row): HTMLElement {
  const steps = history.map((step) =>
    element(
      'li',
      { className: step.isOverridden ? 'overridden' : 'applies' },
      element(
        'p',
        {},
        span('tag', step.isOverridden ? 'overridden' : step.left ? 'applies in part' : '✔ applies'),
        element('code', {}, step.value),
      ),
      step.left && element('p', {}, span('note', 'What is left:'), element('code', {}, step.left)),
      element('p', {}, span('place', step.place), span('note', step.notes)),
      excerpt(step),
      wayBack(step),
    ),
  );
  const cell = element(
    'td',
    { colSpan: 3 },
    element('ol', { className: 'cards' }, steps),
    whole && element('pre', { className: 'whole', tabIndex: 0 }, whole),
  );
  return element('tr', { className: 'history' }, cell);
}

function rowOf(row: Row): HTMLElement {
  const { key, value, history } = row;
  const last = history.findLast(({ layer }) => layer !== -1) ?? history.at(-1);
  const lost = history.filter(({ isOverridden }) => isOverridden).length;
  const button = element('button', { className: 'key', ariaExpanded: 'false' }, key);
  const line = element(
    'tr',
    { className: 'value' },
    element('th', { scope: 'row' }, button),
    element('td', {}, element('code', {}, value)),
    element(
      'td',
      {},
      span('note', last ? (report.layers[last.layer] ?? last.place) : ''),
      last?.used && span('place', last.used.place),
      lost > 0 && span('tag', `overrides ${lost}`),
    ),
  );
  let details: HTMLElement | undefined;
  if (remembered('open').includes(key)) {
    button.ariaExpanded = 'true';
    // The row is not in its table yet.
    queueMicrotask(() => line.after((details = historyOf(row))));
  }
  line.onclick = ({ target }) => {
    // Selecting a value to copy it is no click.
    if (target !== button && !getSelection()?.isCollapsed) return;
    if (details?.isConnected) details.remove();
    else line.after((details ??= historyOf(row)));
    button.ariaExpanded = String(details.isConnected);
    remember(
      'open',
      details.isConnected
        ? [...remembered('open'), key]
        : remembered('open').filter((it) => it !== key),
    );
  };
  return line;
}

const searchable = report.rows.map(({ key, value }) => `${key} ${value}`.toLowerCase());

export const search = element('input', {
  type: 'search',
  placeholder: 'Search keys and values  ( / )',
  ariaLabel: 'Search keys and values',
});
export const layer = element(
  'select',
  { ariaLabel: 'Layer' },
  element('option', { value: '' }, 'All layers'),
  report.layers.map((name, index) => element('option', { value: String(index) }, name)),
);
export const overridden = element('input', { type: 'checkbox' });
const status = element('p', { className: 'note', role: 'status' });
const results = element('div', {});

export function showValues(): void {
  remember('search', [search.value]);
  remember('layer', [layer.value]);
  remember('overridden', overridden.checked ? ['yes'] : []);
  const words = search.value.toLowerCase().split(/\s+/);
  const isWanted = (step: Step) =>
    (layer.value === '' || step.layer === Number(layer.value)) &&
    (!overridden.checked || step.isOverridden);
  const isFiltered = layer.value !== '' || overridden.checked;
  const rows = report.rows.filter(
    ({ history }, index) =>
      words.every((word) => searchable[index]?.includes(word)) &&
      (!isFiltered || history.some(isWanted)),
  );
  status.textContent = `${count(rows.length)} of ${count(report.rows.length)} values`;
  const body = element('tbody', {});
  const headings = ['Key', 'Value', 'Set by'].map((text) => element('th', { scope: 'col' }, text));
  const table = element(
    'table',
    { hidden: rows.length === 0 },
    element('thead', {}, element('tr', {}, headings)),
    body,
  );
  results.replaceChildren(table, inPages(rows, body, rowOf));
}

/** Sets the search and the filters as the address has them. */
export function restoreValues(): void {
  search.value = remembered('search')[0] ?? '';
  layer.value = remembered('layer')[0] ?? '';
  overridden.checked = remembered('overridden').length > 0;
  showValues();
}

/** The arrow keys lead from the search box down the rows. */
function move(event: KeyboardEvent): void {
  const stops = [search, ...results.querySelectorAll<HTMLElement>('.key')];
  const at = stops.indexOf(event.target as HTMLElement);
  const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
  if (at === -1 || !step) return;
  event.preventDefault();
  stops[at + step]?.focus();
}

export const values = element(
  'div',
  { onkeydown: move },
  element(
    'div',
    { className: 'filters', oninput: showValues },
    search,
    layer,
    element('label', {}, overridden, 'Overridden'),
    status,
  ),
  results,
);
