// The page keeps its state after the # of its address, so that a view can be shared.
const state = () => new URLSearchParams(location.hash.slice(1));

export const remembered = (name: string) => state().getAll(name);

export function remember(name: string, values: string[]): void {
  const all = state();
  all.delete(name);
  for (const value of values) if (value) all.append(name, value);
  if (String(all) !== String(state())) history.replaceState(null, '', `#${String(all)}`);
}
