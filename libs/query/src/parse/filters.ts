import { Invalid } from '@vitalstream/errors';
import { closest } from 'fastest-levenshtein';
import type { Filter } from '../query';
import { readValues, type Vocabulary } from './values';

/** Parameters as they were typed. One that stands several times has a list. */
export type Parameters = Record<string, string | string[] | undefined>;

export function parametersOf(pairs: Iterable<readonly [name: string, text: string]>): Parameters {
  const texts = new Map<string, string[]>();
  for (const [name, text] of pairs) texts.set(name, [...(texts.get(name) ?? []), text]);
  return Object.fromEntries([...texts].map(([name, all]) => [name, all.length === 1 ? all[0] : all]));
}

/** `where.age!`, as `where.age!=5` arrives, is an exclusion on `age`. */
export function readName(typed: string): { name: string; exclude: boolean } {
  return { name: typed.replace(/^where\./, '').replace(/!$/, ''), exclude: typed.endsWith('!') };
}

/** What a filter's parameter may name. */
export interface Filterable extends Vocabulary {
  /** The column that it filters. */
  name: string;
}

function unknownParameter(typed: string, allowed: readonly string[]): Invalid {
  const compared = /^(\w+)[<>]/.exec(typed)?.[1];
  const hint = compared
    ? `A bound is written as a range: ${compared}=25.., ${compared}=..44 or ${compared}=25..44. `
    : allowed.length > 0 && `The nearest is ${closest(typed.slice(0, 100), [...allowed])}. `;
  return new Invalid(`There is no parameter "${typed}". ${hint || ''}Allowed: ${allowed.join(', ')}.`);
}

/**
 * One filter for each parameter that has a value, and one for each exclusion. `others` are names that the caller has
 * taken out already.
 */
export function readFilters(
  parameters: Parameters,
  filterables: ReadonlyMap<string, Filterable>,
  others: readonly string[],
): Filter[] {
  const filters = new Map<string, Filter>();
  for (const [typed, texts = []] of Object.entries(parameters)) {
    const { name, exclude } = readName(typed);
    const filterable = filterables.get(name);
    if (!filterable) throw unknownParameter(typed, [...filterables.keys(), ...others]);
    for (const text of [texts].flat()) {
      const { values, ranges } = readValues(name, text, filterable);
      if (values.length + ranges.length === 0) continue;
      const earlier = filters.get(`${exclude} ${name}`) ?? { values: [], ranges: [] };
      filters.set(`${exclude} ${name}`, {
        column: filterable.name,
        values: [...new Set([...earlier.values, ...values])],
        ranges: [...earlier.ranges, ...ranges],
        ...(exclude && { exclude }),
        ...(name !== filterable.name && { parameter: name }),
      });
    }
  }
  return [...filters.values()];
}
