import type { Report, Spot } from '../model';

export const report = JSON.parse(document.getElementById('report')?.textContent ?? '') as Report;

type Child = Node | string | false | undefined;

/** Makes an element. A string among its children becomes text, never markup. */
export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]>,
  ...children: (Child | Child[])[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  for (const child of children.flat()) if (child) made.append(child);
  return made;
}

export const span = (className: string, text: string) =>
  text && element('span', { className }, text);

export const count = (number: number) => number.toLocaleString('en');

/** The lines around a place, with its own line marked. */
export function excerpt({ at, near }: Spot): Child {
  if (near)
    return element('pre', { className: 'source', tabIndex: 0 }, element('mark', {}, `… ${near}`));
  if (!at) return undefined;
  const [file, own] = at;
  const lines = [-2, -1, 0, 1, 2].map((step) => {
    const text = report.files[file]?.[own + step];
    return (
      text !== undefined &&
      element(step === 0 ? 'mark' : 'span', {}, span('number', String(own + step)), text)
    );
  });
  return element('pre', { className: 'source', tabIndex: 0 }, lines);
}

/** The project's own line behind a place in a package. */
export function wayBack({ used }: Spot): Child[] {
  return used
    ? [element('p', {}, span('note', 'Used at'), span('place', used.place)), excerpt(used)]
    : [];
}

const PAGE = 100;

/** Fills `into` with the first items, and gives a button that adds more. It is pressed by coming into view. */
export function inPages<T>(
  items: readonly T[],
  into: Element,
  render: (item: T) => Element,
): HTMLElement {
  let shown = 0;
  const button = element('button', {
    className: 'more',
    onclick: () => more()?.querySelector('button')?.focus(),
  });
  const observer = new IntersectionObserver(([entry]) => entry?.isIntersecting && more());
  function more(): Element | undefined {
    const added = items.slice(shown, (shown += PAGE)).map(render);
    into.append(...added);
    button.textContent = `Show more (${count(items.length - shown)} left)`;
    button.hidden = shown >= items.length;
    return added[0];
  }
  more();
  observer.observe(button);
  return button;
}
