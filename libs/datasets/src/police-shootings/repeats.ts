import type { Row } from '@vitalstream/columns';
import type { Tables } from '@vitalstream/declarations';
import { groupBy } from '../common/rows';
import { noteIfAny } from '../common/wording';

/** The groups of rows that have the same name, date and state. */
function likelyRepeats(rows: readonly Row[]): Row[][] {
  const identified = rows.filter(({ name, date, state }) => name !== null && date !== null && state !== null);
  const groups = groupBy(identified, ({ name, date, state }) => `${date} ${state} ${name}`.toLowerCase());
  return [...groups.values()].filter((group) => group.length > 1);
}

export function review(rows: readonly Row[]): string[] {
  const repeats = likelyRepeats(rows);
  const ids = repeats[0]?.flatMap(({ id }) => id ?? []) ?? [];
  const example = ids.length > 1 ? `, such as ids ${ids[0]} and ${ids[1]}` : '';
  return noteIfAny(
    repeats.length,
    'victim',
    (some) =>
      `Possible duplicates: ${some} with the same name, date and state in two or more rows${example}. Each row counts.`,
  );
}

/** Without a name, it takes so many traits in common to take two rows for one victim. */
const FEWEST_TRAITS = 3;

/** The columns by which a row without an id is known in another file. Versions correct ages and cities, so fewer are better. */
function traitsOf(row: Row): string[] {
  const known = (names: string[]) => names.filter((name) => row[name] !== null);
  if (row.name === null) {
    const traits = known(['date', 'state', 'city', 'age', 'gender', 'race', 'weapon']);
    return traits.length >= FEWEST_TRAITS ? traits : [];
  }
  const traits = known(row.date === null ? ['name', 'state', 'city', 'age'] : ['name', 'date', 'state']);
  return traits.length > 1 ? traits : [];
}

/** How many victims of the rows without an id stand in another row too. Rows with ids are merged, and need no search. */
function countShared(withId: readonly Row[], withoutId: readonly Row[]): number {
  let shared = 0;
  for (const [names, rows] of groupBy(withoutId, (row) => traitsOf(row).join())) {
    if (names === '') continue;
    const traits = names.split(',');
    const likeness = (row: Row) => JSON.stringify(traits.map((name) => row[name])).toLowerCase();
    const others = groupBy(withId, likeness);
    for (const [key, { length }] of groupBy(rows, likeness)) {
      const matches = others.get(key)?.length ?? 0;
      // Nameless rows that are alike may well be different people, so they only pair off with rows that have ids.
      shared += traits.includes('name') ? Number(length + matches > 1) : Math.min(length, matches);
    }
  }
  return shared;
}

/** For `Tables.once`. */
export function cautionsOfRepeats(tables: Tables): string[] {
  const rows = tables.rows('shootings');
  const [withId, withoutId] = [rows.filter(({ id }) => id !== null), rows.filter(({ id }) => id === null)];
  const twice = (victims: number, because: string) =>
    noteIfAny(victims, 'victim', (some) => `The loaded files may count ${some} twice: ${because}.`);
  return [
    ...twice(
      countShared(withId, withoutId),
      'rows without an id overlap other rows, by their names, dates, places or ages',
    ),
    ...twice(likelyRepeats(withId).length, 'the same name, date and state stand under more than one id'),
  ];
}
