import { groupVectors } from '@vitalstream/columns';
import type { Field } from '@vitalstream/scanner';
import { cleanText, parseNumber } from '@vitalstream/values';
import type { FieldSpec, TableSpec } from '../table-spec';
import { countFieldsOf } from './notices';
import { isPartOfYear, isYear } from './periods';

const MAX_VALUES = 5000;
/** Of all fields together, so that a wide file takes no more memory. */
const MAX_TALLIES = 200_000;
const FIRST_ROWS = 2000;
const MAX_COUNT_FIELDS = 4;

/** What some rows add up to. `places` is the sum of their row numbers, and tells which they are. */
export interface Tally {
  sum: number;
  rows: number;
  hidden: number;
  places: number;
}

const emptyTally = (): Tally => ({ sum: 0, rows: 0, hidden: 0, places: 0 });

function addRow(tally: Tally, place: number, count?: number): Tally {
  tally.rows++;
  tally.places += place;
  if (count === undefined) tally.hidden++;
  else tally.sum += count;
  return tally;
}

type Texts = Pick<Field, 'texts' | 'codes'>;

/** Months, weeks and the like with their years in front, such as 2020-03, so that those of two years stay apart. */
function withYears(periods: Texts, years: Texts, length: number): Texts {
  const vectors = [years, periods].map(({ texts, codes }) => ({ values: texts, codes }));
  const { ids, firsts } = groupVectors(vectors, length);
  const texts = Array.from(firsts, (row) => {
    const [year, period] = [years, periods].map(({ texts, codes }) => cleanText(texts[codes[row]]));
    return /\d{4}/.test(period) ? period : `${year}-${period.padStart(2, '0')}`;
  });
  return { texts, codes: ids };
}

/** In a table of counts, what the rows of each value add up to. That shows totals which no word gives away. */
export class ValueTallies {
  /** In the order in which the values first appear. A field with too many values drops out. */
  readonly byField: Map<FieldSpec, Map<string, Tally>>;
  /** Each with its value of every field. */
  readonly firstRows: { values: string[]; tally: Tally }[] = [];
  rows = 0;
  /** Whether the file's last row has been added. */
  isWhole = false;

  constructor(
    readonly table: TableSpec,
    readonly count: FieldSpec,
    private readonly decimalMark: FieldSpec['decimalMark'],
  ) {
    const others = table.fields.filter((field) => field !== count && !table.overlapping?.includes(field.name));
    this.byField = new Map(others.map((field) => [field, new Map()]));
  }

  /** Adds a chunk's rows, but for those that are set `aside`. */
  add(fields: Field[], length: number, aside?: Uint8Array): void {
    const counts = fields[this.table.fields.indexOf(this.count)];
    const numbers = counts.texts.map((text) => parseNumber(cleanText(text), { decimalMark: this.decimalMark }));
    const most = Math.min(MAX_VALUES, MAX_TALLIES / this.byField.size);
    const years = fields.find((_, place) => isYear(this.table.fields[place], this.table));
    for (const [field, byValue] of this.byField) {
      const own = fields[this.table.fields.indexOf(field)];
      const { texts, codes } = years && isPartOfYear(field, this.table) ? withYears(own, years, length) : own;
      const values = texts.length > most ? [] : texts.map(cleanText);
      for (const value of values) if (!byValue.has(value)) byValue.set(value, emptyTally());
      if (values.length < texts.length || byValue.size > most) {
        this.byField.delete(field);
        continue;
      }
      const ofCode = values.map((value) => byValue.get(value) as Tally);
      for (let row = 0; row < length; row++)
        if (!aside?.[row]) addRow(ofCode[codes[row]], this.rows + row, numbers[counts.codes[row]]);
    }
    for (let row = 0; row < length && this.firstRows.length < FIRST_ROWS; row++) {
      if (aside?.[row]) continue;
      const values = fields.map(({ texts, codes }) => cleanText(texts[codes[row]]));
      this.firstRows.push({ values, tally: addRow(emptyTally(), this.rows + row, numbers[counts.codes[row]]) });
    }
    this.rows += length;
  }
}

/** One for each field that may hold counts. `decimalMark` is the file's custom. */
export const talliesFor = (table: TableSpec, decimalMark: FieldSpec['decimalMark']): ValueTallies[] =>
  countFieldsOf(table)
    .slice(0, MAX_COUNT_FIELDS)
    .map((count) => new ValueTallies(table, count, count.decimalMark ?? decimalMark));
