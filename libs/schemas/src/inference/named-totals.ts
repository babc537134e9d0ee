// Totals that no word gives away, such as Ohio among its counties, or Persons beside Male and Female.
import { isTotalWord, parseNumber } from '@vitalstream/values';
import { writtenAge } from '../compile/written-ages';
import type { FieldSpec } from '../table-spec';
import { quoted } from './notices';
import { isPeriod } from './periods';
import { isTotalOf, subtotalsIn } from './subtotals';
import type { Tally, ValueTallies } from './value-tallies';

/** With fewer rows, one is too often the sum of the others by chance. */
const FEWEST_OTHER_ROWS = 3;
/** A total over regions and their counties is in the file three times. Only a large and odd sum shows that. */
const MOST_LEVELS = 3;
const SMALLEST_GRAND_TOTAL = 1000;
const NEARLY_ALL = 0.9;

type Tallied = [value: string, tally: Tally];

const isNumber = (value: string) => parseNumber(value) !== undefined;
/** A group of ages shows by its bounds whether it holds others. */
const isAgeGroup = (value: string) => !isNumber(value) && Boolean(writtenAge(value));
const shown = (value: string) => (value ? quoted(value) : 'nothing');
const mayBeParts = (byValue: Map<string, Tally>) =>
  [...byValue].filter(([value, { rows }]) => rows > 0 && !isTotalWord(value));

/** The value whose rows hold as many as those of all the others. A word such as Total has a caution of its own. */
function totalAmong(byValue: Map<string, Tally>): Tallied | undefined {
  const [largest, ...others] = mayBeParts(byValue).sort(([, a], [, b]) => b.sum - a.sum);
  const ofOthers = (part: keyof Tally) => others.reduce((sum, [, tally]) => sum + tally[part], 0);
  const parts = others.filter(([, { sum }]) => sum > 0).length;
  if (parts < 2 || ofOthers('rows') < FEWEST_OTHER_ROWS) return undefined;
  const [value, { sum, rows }] = largest;
  if (isAgeGroup(value)) return undefined;
  // A total has a row for each row of a part, and no more.
  if (rows >= ofOthers('rows')) return undefined;
  const levels = ofOthers('sum') / sum;
  const isTelling = sum >= SMALLEST_GRAND_TOTAL && sum % 10 !== 0 && sum > others[0][1].sum;
  const isGrandTotal = isTelling && Number.isInteger(levels) && levels <= MOST_LEVELS;
  // Men are nearly as many as women, and a few suppressed cells of unknown sex would make up the difference.
  const hidden = parts === 2 && others[0][1].sum > NEARLY_ALL * sum ? 0 : ofOthers('hidden');
  return isGrandTotal || isTotalOf(sum, { sum: ofOthers('sum'), hidden }) ? largest : undefined;
}

function cautionsOfTotals(tallies: [FieldSpec, Map<string, Tally>][], count: FieldSpec): string[] {
  const rowsOf = ({ rows, places }: Tally) => `${rows} ${places}`;
  const worded = tallies.flatMap(([, byValue]) => [...byValue].filter(([value]) => isTotalWord(value)));
  const known = new Set(worded.map(([, tally]) => rowsOf(tally)));
  /** By the total's rows, which a code and a name may both mark. */
  const cautions = new Map<string, string>();
  for (const [{ name }, byValue] of tallies) {
    const [value, tally] = totalAmong(byValue) ?? [];
    if (value === undefined || !tally || known.has(rowsOf(tally))) continue;
    const rows = rowsOf(tally);
    // A lone row's own rate or population names nothing.
    if (isNumber(value) && (tally.rows === 1 || cautions.has(rows))) continue;
    cautions.set(
      rows,
      `The rows with ${shown(value)} in ${name} equal the sum of the others in ${count.name}. ` +
        `If they are totals, an answer that takes in both counts twice. List the value under a schema's totals.`,
    );
  }
  return [...cautions.values()];
}

/** The values that stand for subtotals in a list, if none of them stands for a part too. */
function subtotalValues(list: readonly Tallied[]): string[] {
  const { totals = [], end = 0 } = subtotalsIn(list.map(([, tally]) => tally)) ?? {};
  const values = new Set(totals.map((at) => list[at][0]));
  const marksParts = list.slice(0, end).some(([value], at) => values.has(value) && !totals.includes(at));
  // One value that is always half of its group may be a large part, which `totalAmong` weighs over the whole file.
  return marksParts || values.size < 2 || [...values].some(isAgeGroup) ? [] : [...values];
}

/** A place's rows stand together in the list of the column's values, or a year's places in that of the rows. */
function cautionsOfSubtotals({ table, count, byField, firstRows, isWhole }: ValueTallies): string[] {
  const rows = firstRows.filter(({ values }) => !values.some(isTotalWord));
  const found = table.fields.flatMap((field, place) => {
    if (field === count || isPeriod(field, table) || table.overlapping?.includes(field.name)) return [];
    const lists = [
      mayBeParts((isWhole && byField.get(field)) || new Map()),
      rows.map(({ values, tally }): Tallied => [values[place], tally]),
    ];
    return lists.map((list) => ({ field, values: subtotalValues(list) })).filter(({ values }) => values.length > 0);
  });
  const best = found.find(({ values }) => !values.some(isNumber)) ?? found.at(0);
  if (!best) return [];
  return [
    `Rows such as those with ${best.values.slice(0, 2).map(shown).join(' and ')} in ${best.field.name} equal the sum of their neighbours in ${count.name}. ` +
      `If they are totals, an answer that takes in both counts twice. List their values under a schema's totals.`,
  ];
}

/** Cautions for the values of a table of counts that seem to be totals of other values in their column. */
export function namedTotalCautions(tallies: ValueTallies): string[] {
  const { table, count, byField, isWhole } = tallies;
  const candidates = isWhole ? [...byField].filter(([field]) => !isPeriod(field, table)) : [];
  const cautions = cautionsOfTotals(candidates, count);
  return cautions.length > 0 ? cautions : cautionsOfSubtotals(tallies);
}
