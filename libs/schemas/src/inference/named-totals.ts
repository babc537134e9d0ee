// Totals that no word gives away, such as Ohio among its counties, or Persons beside Male and Female.
import type { UnknownTable } from '@vitalstream/formats';
import { readRecords } from '@vitalstream/scanner';
import { cleanText, isTotalWord, parseNumber } from '@vitalstream/values';
import { writtenAge } from '../compile/written-ages';
import type { FieldSpec, TableSpec } from '../table-spec';
import { countFieldOf, quoted } from './notices';
import { MAX_HANDMADE_BYTES } from './strays';
import { pointIsCustom, rowsSetAside } from './survey';

const MAX_VALUES = 5000;
/** With fewer rows or smaller counts, one is too often the sum of the others by chance. */
const FEWEST_OTHER_ROWS = 3;
const SMALLEST_TOTAL = 50;
/** Publishers suppress the counts up to this one, and keep them in their totals. */
const LARGEST_HIDDEN = 10;
const MOST_HIDDEN_SHARE = 0.05;
const ROUNDING = 1e-9;
const PERIOD = /year|month|week|date|quarter|^yr$/;

/** What the rows that have one value add up to. `places` is the sum of their row numbers, and tells which they are. */
interface Tally {
  sum: number;
  rows: number;
  hidden: number;
  places: number;
}

const emptyTally = (): Tally => ({ sum: 0, rows: 0, hidden: 0, places: 0 });

/** For each field that may name a total, the tally of each value. A large file gives none. */
async function tallyValues(table: TableSpec, count: FieldSpec, source: UnknownTable) {
  const { year, month, week, date } = table.roles;
  const isPeriod = ({ name }: FieldSpec) => PERIOD.test(name) || [year, month, week, date].includes(name);
  const candidates = table.fields.filter(
    (field) => field !== count && !isPeriod(field) && !table.overlapping?.includes(field.name),
  );
  const tallies = new Map(candidates.map((field) => [field, new Map<string, Tally>()]));
  const requests = table.fields.map((_, place) => ({ index: source.offset + place }));
  const decimalMark = count.decimalMark ?? (pointIsCustom(source) ? '.' : undefined);
  let bytes = 0;
  let rowsBefore = 0;
  for await (const chunk of source.chunks()) {
    if ((bytes += chunk.length) > MAX_HANDMADE_BYTES || tallies.size === 0) return [];
    const { fields, length } = readRecords(chunk, source.dialect, requests);
    const aside = rowsSetAside(table, fields, length);
    const counts = fields[table.fields.indexOf(count)];
    const numbers = counts.texts.map((text) => parseNumber(cleanText(text), { decimalMark }));
    for (const [field, byValue] of tallies) {
      const { texts, codes } = fields[table.fields.indexOf(field)];
      const values = texts.length > MAX_VALUES ? [] : texts.map(cleanText);
      for (const value of values) if (!byValue.has(value)) byValue.set(value, emptyTally());
      if (values.length < texts.length || byValue.size > MAX_VALUES) {
        tallies.delete(field);
        continue;
      }
      const ofCode = values.map((value) => byValue.get(value) as Tally);
      for (let row = 0; row < length; row++) {
        if (aside?.[row]) continue;
        const tally = ofCode[codes[row]];
        const number = numbers[counts.codes[row]];
        tally.rows++;
        tally.places += rowsBefore + row;
        if (number === undefined) tally.hidden++;
        else tally.sum += number;
      }
    }
    rowsBefore += length;
  }
  return [...tallies];
}

/** The value whose rows hold as many as those of all the others. A word such as Total has a caution of its own. */
function totalAmong(byValue: Map<string, Tally>): [string, Tally] | undefined {
  const [largest, ...others] = [...byValue]
    .filter(([value, { rows }]) => rows > 0 && !isTotalWord(value))
    .sort(([, a], [, b]) => b.sum - a.sum);
  const ofOthers = (part: keyof Tally) => others.reduce((sum, [, tally]) => sum + tally[part], 0);
  if (others.filter(([, { sum }]) => sum > 0).length < 2 || ofOthers('rows') < FEWEST_OTHER_ROWS) return undefined;
  const [value, { sum, rows }] = largest;
  // A group of ages shows by its bounds whether it holds others.
  if (parseNumber(value) === undefined && writtenAge(value)) return undefined;
  // A total has a row for each row of a part, and no more.
  if (sum < SMALLEST_TOTAL || rows >= ofOthers('rows')) return undefined;
  const surplus = sum - ofOthers('sum');
  const mayBeHidden = Math.min(LARGEST_HIDDEN * ofOthers('hidden'), MOST_HIDDEN_SHARE * sum);
  return surplus > -ROUNDING * sum && surplus <= mayBeHidden + ROUNDING * sum ? largest : undefined;
}

/** A caution for each value of a table of counts that seems to be the total of its column's other values. */
export async function namedTotalCautions(table: TableSpec, source: UnknownTable): Promise<string[]> {
  const count = countFieldOf(table);
  if (!count) return [];
  const tallies = await tallyValues(table, count, source);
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
    if (parseNumber(value) !== undefined && (tally.rows === 1 || cautions.has(rows))) continue;
    cautions.set(
      rows,
      `The rows with ${value ? quoted(value) : 'nothing'} in ${name} equal the sum of the others in ${count.name}. ` +
        `If they are totals, an answer that takes in both counts twice. List the value under a schema's totals.`,
    );
  }
  return [...cautions.values()];
}
