import type { Value } from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { counted } from '@vitalstream/values';
import { distance } from 'fastest-levenshtein';
import { type Field, fieldsOf, isOpenText } from '../fields';
import type { Filter } from '../query';
import type { Unjudged } from './verdicts';

const NEAREST_SHOWN = 3;
const LONGEST_COMPARED = 100;

/** What a table's count counts. A user's table may be of anything, unless it has causes or counts of deaths. */
export function nounOf({ roles, spec, columns }: Table): 'death' | 'row' {
  return roles?.counts === 'deaths' && (!spec || roles.count || columns.cause?.icd10) ? 'death' : 'row';
}

export const isSuppressed = (count: Value, below = 0) => typeof count === 'number' && count > 0 && count < below;

function lacking(table: Table, column: string): string {
  const field = fieldsOf(table).get(column);
  const mayBeCoarse =
    field && !field.column.list && (field.isAge || field.column.icd10 || field.from.includes('cause'));
  return `without ${column}${mayBeCoarse ? ', or with one too coarse for the filter' : ''}`;
}

/** An answer's `leftOut` and the cautions that go with it. Neither gives away a count below `suppress`. */
export function unjudgedRemarks(
  table: Table,
  { leftOut, keptUnjudged }: Unjudged,
  suppress?: number,
): { leftOut: Record<string, number | null>; cautions: string[] } {
  const noun = nounOf(table);
  const some = (count: number) => counted(Number(count.toFixed(2)), noun);
  const shown = Object.entries(leftOut).map(
    ([column, count]) => [column, isSuppressed(count, suppress) ? null : count] as const,
  );
  return {
    leftOut: Object.fromEntries(shown),
    cautions: [
      ...shown.map(
        ([column, count]) => `Left out: ${count === null ? `a few ${noun}s` : some(count)} ${lacking(table, column)}.`,
      ),
      // These are in the rows, so their number less the rows that are shown could be a suppressed count.
      ...Object.entries(keptUnjudged).map(
        ([column, count]) =>
          `The exclusion on ${column} kept ${suppress ? `some ${noun}s` : some(count)} that it could not judge, ${lacking(table, column)}.`,
      ),
    ],
  };
}

/** Those that hold the text come first, and then those that the fewest edits make of it. */
function nearestTo(text: string, stored: readonly string[]): string[] {
  const typed = text.toLowerCase().slice(0, LONGEST_COMPARED);
  const scored = stored.map((value) => {
    const spelling = value.toLowerCase().slice(0, LONGEST_COMPARED);
    return { value, score: distance(typed, spelling) / (spelling.includes(typed) ? LONGEST_COMPARED : 1) };
  });
  scored.sort((a, b) => a.score - b.score || (a.value < b.value ? -1 : 1));
  return scored.slice(0, NEAREST_SHOWN).map(({ value }) => value);
}

/** Whether `filterCautions` needs the field's stored values. */
export const needsStoredValues = ({ column, isDerived }: Field) => isOpenText(column) && !isDerived;

function unmatchedCautions({ column, values }: Filter, stored: readonly Value[]): string[] {
  const spellings = new Set(stored.map((value) => String(value).toLowerCase()));
  const unmatched = values.filter((value) => value !== null && !spellings.has(String(value).toLowerCase())).map(String);
  const quoted = (texts: string[]) => texts.map((text) => `"${text}"`).join(', ');
  if (unmatched.length > NEAREST_SHOWN) return [`No row has the ${column} ${quoted(unmatched)}.`];
  return unmatched.map((text) => {
    const nearest = nearestTo(text, stored.map(String));
    return `No row has the ${column} "${text}".${nearest.length > 0 ? ` The nearest that are stored: ${quoted(nearest)}.` : ''}`;
  });
}

/** Warns of a filter that is unlikely to mean what it says. `stored` has the values of a column of open text. */
export function filterCautions(field: Field, filter: Filter, stored?: readonly Value[]): string[] {
  if (stored && needsStoredValues(field)) return unmatchedCautions(filter, stored);
  const isUnderlying = field.column.icd10 && field.from[0] === 'cause';
  const ends = filter.ranges.flat();
  if (!isUnderlying || ends.length === 0 || !ends.every((code) => /^[ST]/.test(String(code)))) return [];
  return [
    `S and T codes say what an injury or a poisoning was, and are never an underlying cause. Ask for them with any_cause in place of ${field.name}.`,
  ];
}
