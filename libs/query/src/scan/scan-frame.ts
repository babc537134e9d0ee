import {
  type CodedVector,
  countGroups,
  type Frame,
  isList,
  isPlain,
  passingRows,
  type PlainVector,
  type RowTest,
  take,
  type Value,
  type Vector,
} from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { ageIntervalOf } from '@vitalstream/kinds';
import { isTotalWord } from '@vitalstream/values';
import { bandOf } from '../ages';
import { ageValue, fieldOf } from '../fields';
import { NO, UNKNOWN, YES } from '../judge';
import type { Filter, Selection } from '../query';
import { condense } from '../statistics';
import { FrameReader, type Judged, type Mapped } from './frame-reader';
import { checkGroups } from './merge';
import { columnsOfKey, type Key, type Plan } from './plan';

/** With `orUnknown`, the rows that the filter cannot judge pass too. Those of an exclusion always do. */
function testOf({ vector, verdicts }: Judged, { exclude }: Filter, orUnknown: boolean): RowTest {
  const least = orUnknown && !exclude ? UNKNOWN : YES;
  const passes = new Uint8Array(verdicts.length);
  for (let code = 0; code < passes.length; code++) passes[code] = Number(verdicts[code] >= least);
  return { vector, passes, negated: exclude };
}

/** Where a filter judges every value, all the rows that it keeps have one verdict, which then costs no time. */
function verdictKey({ vector, verdicts }: Judged, applied?: Filter): Mapped {
  const groups = new Uint32Array(verdicts);
  if (applied && !verdicts.includes(UNKNOWN)) groups.fill(applied.exclude ? NO : YES);
  return { vector, groups, meanings: [NO, UNKNOWN, YES] };
}

function groupOfAge(age: Value | undefined, bands: readonly number[] | null): Value {
  if (!bands) return typeof age === 'number' ? age : null;
  const band = age === undefined ? null : bandOf(ageIntervalOf(age)!, bands);
  return band && ageValue(band);
}

function missingIn(table: Table, reader: FrameReader, column: string): Mapped {
  const vector = reader.vector(column);
  if (!isPlain(vector)) return reader.map(table, `missing ${column}`, [column], (value) => value === null);
  const codes = new Uint8Array(vector.numbers.length);
  for (let row = 0; row < codes.length; row++) if (Number.isNaN(vector.numbers[row])) codes[row] = 1;
  return { vector: { values: [false, true], codes }, groups: Uint32Array.of(0, 1), meanings: [false, true] };
}

function weightsIn(vector: Vector): CodedVector | PlainVector | undefined {
  if (isList(vector)) return undefined;
  if (!isPlain(vector)) return { ...vector, values: vector.values.map((value) => value ?? 1) };
  const { numbers } = vector;
  return numbers.includes(NaN) ? { numbers: numbers.map((number) => (Number.isNaN(number) ? 1 : number)) } : vector;
}

function meaningOf(table: Table, key: Key): (...values: Value[]) => Value {
  if ('totalWord' in key) return (value) => value && isTotalWord(String(value)) && value;
  if ('field' in key) return (...values) => fieldOf(table, key.field).read(...values) ?? null;
  if ('ageBands' in key) return (...values) => groupOfAge(fieldOf(table, 'age').read(...values), key.ageBands);
  return (value) => value;
}

/** Runs a plan on some of a table's rows. The result shares no memory with them, and is for `mergeScans`. */
export function scanFrame(table: Table, frame: Frame, plan: Plan): Frame {
  const reader = new FrameReader(frame, plan.singleAges);
  const verdictsOf = (filter: Filter) => reader.verdicts(fieldOf(table, filter.column), filter);
  const judged = new Map(plan.filters.map((filter) => [filter, verdictsOf(filter)]));
  const tests = [...judged].map(([filter, verdicts]) => testOf(verdicts, filter, true));
  const keys = Object.values(plan.keys).map((key): Mapped & { highest?: boolean } => {
    if ('missing' in key) return missingIn(table, reader, key.missing);
    if (!('verdict' in key))
      return reader.map(table, JSON.stringify(key), columnsOfKey(table, key), meaningOf(table, key));
    const applied = judged.get(key.verdict);
    return { ...verdictKey(applied ?? verdictsOf(key.verdict), applied && key.verdict), highest: true };
  });
  const weight = plan.weight === undefined ? undefined : weightsIn(reader.vector(plan.weight));
  // Groups that will be condensed are not yet those of the result.
  const check = plan.condense ? undefined : (groups: number) => checkGroups(plan, groups);
  const { groups, counts } = countGroups({ length: frame.length, tests, keys, weight, checkGroups: check });
  const columns = Object.keys(plan.keys).map((name, at) => [name, { values: keys[at].meanings, codes: groups[at] }]);
  const counted: Frame = { length: counts.length, columns: Object.fromEntries(columns), weights: counts };
  return plan.condense ? condense(counted, plan.condense) : counted;
}

/** The rows that filters keep, with these stored columns. */
export function filterFrame(
  table: Table,
  frame: Frame,
  { filters, singleAges }: Pick<Selection, 'filters' | 'singleAges'>,
  columns: readonly string[],
): Frame {
  const reader = new FrameReader(frame, singleAges);
  const tests = filters.map((filter) => testOf(reader.verdicts(fieldOf(table, filter.column), filter), filter, false));
  const narrowed = { ...frame, columns: Object.fromEntries(columns.map((name) => [name, reader.vector(name)])) };
  return tests.length > 0 ? take(narrowed, passingRows(frame.length, tests)) : narrowed;
}
