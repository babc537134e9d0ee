import { type Changes, href, parseAddress, VIEW, withChanges } from './address';
import { Store, useStore } from './store';

export const route = new Store(parseAddress(location.hash));

addEventListener('hashchange', () => route.set(parseAddress(location.hash)));

export function navigate(target: string, { replace = false } = {}): void {
  if (target !== location.hash) history[replace ? 'replaceState' : 'pushState'](null, '', target);
  route.set(parseAddress(target));
}

export function changeQuery(changes: Changes): void {
  navigate(href(route.value.path, withChanges(route.value.query, changes)));
}

/** A choice of how to show the data, kept in the URL. */
export function useViewOption(name: string): [string | undefined, (value: string | undefined) => void] {
  const key = VIEW + name;
  return [useStore(route).query.get(key) ?? undefined, (value) => changeQuery({ [key]: value })];
}
