import { href } from '../../state/address';
import { isAboutTheCause, keyOf, type Kind, KINDS, optionsOf, type Question } from './question';

/** A life table takes all ages and all causes. */
const canNarrow = (kind: Kind, name: string) => kind !== 'life-table' || !(isAboutTheCause(name) || name === 'age');

function groupsFor({ table, by, kind: before }: Question, kind: Kind): string[] {
  const dropped: string[] = [...KINDS[kind].never, ...(kind === 'life-table' ? ['year'] : [])];
  const kept = by.filter((name) => !dropped.includes(name) && canNarrow(kind, name));
  const regainsYears = kind === 'query' && KINDS[before].never.length > 0 && (table.years?.length ?? 0) > 1;
  return [...new Set([...(regainsYears ? ['year'] : []), ...kept])];
}

/** The address of as much of a question as another kind can take. */
export function askedAs(question: Question, kind: Kind): string {
  const { table, filters, options } = question;
  const by = groupsFor(question, kind);
  const query = new URLSearchParams(by.map((name) => ['by', name]));
  for (const { field, values, exclude } of filters) {
    // Excess deaths have their own `from` and `to`.
    const isKept = canNarrow(kind, field.name) && !(kind === 'excess' && KINDS.excess.never.includes(field.name));
    for (const value of isKept ? values : []) query.append(keyOf(kind, field.name, exclude), value);
  }
  for (const name of ['suppress', ...(by.includes('age') ? ['age_bands'] : [])]) {
    if (options[name]) query.set(name, options[name]);
  }

  const measure = options['measures'] ?? options['of'] ?? '';
  const keepsRate = /^(adjusted_)?rate$/.test(measure) && (kind === 'query' || kind === 'trend');
  if (keepsRate) query.set(kind === 'trend' ? 'of' : 'measures', measure);
  for (const name of keepsRate || kind === 'life-table' ? ['population', 'standard', 'method'] : []) {
    if (options[name] && optionsOf(kind).includes(name)) query.set(name, options[name]);
  }
  // Countries end in different years.
  if (kind === 'life-table' && table.years?.length && !query.has('year') && !table.roles.country)
    query.set('year', String(table.years.at(-1)));
  return href(['tables', table.name, kind], query);
}
