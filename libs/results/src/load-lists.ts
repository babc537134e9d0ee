// A data set may have tens of thousands of loads, and a change mostly adds one to the end of their list. So what is
// worked out from a list goes on from the list before, and one more file costs no pass over all. No list ever changes.
import type { PublishedLoad } from './publication';

type Loads = readonly PublishedLoad[];

/** How many loads two lists begin with alike. It compares the objects, and so need not look into any. */
export function sharedStart(a: Loads, b: Loads): number {
  let count = 0;
  while (count < a.length && a[count] === b[count]) count++;
  return count;
}

/** Makes a function that `add`s each load of a list to a state. The state holds until that function's next call. */
export function foldLoads<State>(
  start: () => State,
  add: (state: State, load: PublishedLoad) => void,
): (loads: Loads) => State {
  const byFirst = new WeakMap<PublishedLoad, { loads: Loads; state: State }>();
  return (loads) => {
    const last = byFirst.get(loads[0]);
    const goesOn = last && (last.loads === loads || sharedStart(last.loads, loads) === last.loads.length);
    const state = goesOn ? last.state : start();
    for (let at = goesOn ? last.loads.length : 0; at < loads.length; at++) add(state, loads[at]);
    if (loads.length > 0) byFirst.set(loads[0], { loads, state });
    return state;
  };
}

const groupedBy = (field: 'table' | 'file' | 'content') =>
  foldLoads(
    () => new Map<string, PublishedLoad[]>(),
    (groups, load) => groups.get(load[field])?.push(load) ?? groups.set(load[field], [load]),
  );

const [byTable, byFile, byContent] = [groupedBy('table'), groupedBy('file'), groupedBy('content')];

export const loadsOfFile = (loads: Loads, file: string) => byFile(loads).get(file)?.slice() ?? [];
export const loadsOfContent = (loads: Loads, content: string) => byContent(loads).get(content)?.slice() ?? [];

/** A list before a change and the one after it are asked in turn, so each keeps its own. */
const tablesOf = new WeakMap<Loads, Map<string, Loads>>();

export function loadsIn(loads: Loads, table: string): Loads {
  const tables = tablesOf.get(loads) ?? new Map([...byTable(loads)].map(([name, own]) => [name, own.slice()]));
  tablesOf.set(loads, tables);
  return tables.get(table) ?? [];
}
