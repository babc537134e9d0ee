import { distinct } from '@vitalstream/columns';
import type { Selection } from '../query';
import type { TableView } from '../view';
import { applyVerdicts, verdictKeys } from './verdicts';

/** A column with words such as "Total" among its values. */
export interface AddedTotals {
  name: string;
  words: string[];
}

/**
 * Where sums add rows of totals to their parts. A column that is grouped by keeps them apart, unless shares are taken
 * of all the groups.
 */
export async function addedTotals(view: TableView, selection: Selection, withShares = false): Promise<AddedTotals[]> {
  const { table } = view;
  const { filters, singleAges, by } = selection;
  if (!table.mayHoldTotals && !table.spec) return [];
  const columns = Object.entries(table.columns)
    .filter(([name, { type, list, icd10 }]) => type === 'text' && !list && !icd10 && (withShares || !by.includes(name)))
    .map(([name]) => name);
  const keysOf = (names: string[]) => Object.fromEntries(names.map((name) => [name, { totalWord: name }]));
  // Most tables have no such word, which one scan for each publication shows.
  const texts = Object.keys(table.columns).filter(
    (name) => table.columns[name].type === 'text' && !table.columns[name].list,
  );
  const whole = await view.scan({ filters: [], keys: keysOf(texts) });
  const suspects = columns.filter((name) => distinct(whole, name).some((value) => typeof value === 'string'));
  if (suspects.length === 0) return [];
  const scanned = await view.scan({ filters, singleAges, keys: { ...keysOf(suspects), ...verdictKeys(filters) } });
  const { kept } = applyVerdicts(scanned, filters);
  return suspects.flatMap((name) => {
    const values = distinct(kept, name);
    const words = values.filter((value) => typeof value === 'string').sort();
    return words.length === 0 || values.length === 1 ? [] : { name, words };
  });
}

export const totalsCaution = ({ name, words }: AddedTotals): string =>
  `The column ${name} has ${words.map((word) => `"${word}"`).join(' and ')} among its values. If those rows are ` +
  `totals, this answer adds them to their parts. Leave them out with ${name}!=${words.join(',')}, or with a schema's totals.`;
