import {
  type CodedVector,
  countGroups,
  Dictionary,
  type Frame,
  type GroupKey,
  isList,
  isPlain,
  passingRows,
  type PlainVector,
  type RowTest,
  take,
  trim,
  type Value,
  type Vector,
} from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import { ageIntervalOf } from '@vitalstream/kinds';
import { isTotalWord } from '@vitalstream/values';
import { bandOf } from '../ages';
import { ageValue, fieldOf } from '../fields';
import { NO, type Verdict, YES } from '../judge';
import type { Filter, Selection } from '../query';
import { condense } from '../statistics';
import { FrameReader, type Mapped, remap } from './frame-reader';
import type { Key, Plan } from './plan';

/** With `orUnknown`, the rows that the filter cannot judge pass too. Those of an exclusion always do. */
function testOf({ vector, meanings }: Mapped<Verdict>, { exclude }: Filter, orUnknown: boolean): RowTest {
  const passes = new Uint8Array(meanings.length);
  meanings.forEach(
    (verdict, code) => (passes[code] = Number(orUnknown && !exclude ? verdict !== NO : verdict === YES)),
  );
  return { vector, passes, negated: exclude };
}

function groupOfAge(age: Value | undefined, bands: readonly number[] | null): Value {
  if (!bands) return typeof age === 'number' ? age : null;
  const band = age === undefined ? null : bandOf(ageIntervalOf(age)!, bands);
  return band && ageValue(band);
}

function missingIn(reader: FrameReader, column: string): Mapped<Value> {
  const vector = reader.vector(column);
  if (!isPlain(vector)) return remap(reader.stored(column), (value) => value === null);
  const codes = new Uint8Array(vector.numbers.length);
  for (let row = 0; row < codes.length; row++) if (Number.isNaN(vector.numbers[row])) codes[row] = 1;
  return { vector: { values: [false, true], codes }, meanings: [false, true] };
}

function weightsIn(vector: Vector): CodedVector | PlainVector | undefined {
  if (isList(vector)) return undefined;
  if (!isPlain(vector)) return { ...vector, values: vector.values.map((value) => value ?? 1) };
  const { numbers } = vector;
  return numbers.includes(NaN) ? { numbers: numbers.map((number) => (Number.isNaN(number) ? 1 : number)) } : vector;
}

function numberGroups({ vector, meanings }: Mapped<Value>, highest: boolean): GroupKey & { values: Value[] } {
  const dictionary = new Dictionary();
  // Verdicts keep their order, which `highest` relies on. One that no value has would only cost time.
  if (highest) for (const verdict of [...new Set(meanings)].sort()) dictionary.codeOf(verdict);
  const groups = new Uint32Array(meanings.length);
  for (let code = 0; code < groups.length; code++) groups[code] = dictionary.codeOf(meanings[code]);
  return { vector, groups, highest, values: dictionary.values };
}

/** Runs a plan on some of a table's rows. The result shares no memory with them. */
export function scanFrame(table: Table, frame: Frame, plan: Plan): Frame {
  const reader = new FrameReader(frame, plan.singleAges);
  const judged = new Map<Filter, Mapped<Verdict>>();
  const verdictsOf = (filter: Filter) =>
    judged.get(filter) ?? judged.set(filter, reader.verdicts(fieldOf(table, filter.column), filter)).get(filter)!;
  const tests = plan.filters.map((filter) => testOf(verdictsOf(filter), filter, true));
  const meaningsOf = (key: Key): Mapped<Value> => {
    if ('stored' in key) return reader.stored(key.stored);
    if ('field' in key) return remap(reader.field(fieldOf(table, key.field)), (value) => value ?? null);
    if ('ageBands' in key) return remap(reader.field(fieldOf(table, 'age')), (age) => groupOfAge(age, key.ageBands));
    if ('verdict' in key) return verdictsOf(key.verdict);
    if ('missing' in key) return missingIn(reader, key.missing);
    return remap(reader.stored(key.totalWord), (value) => value && isTotalWord(String(value)) && value);
  };
  const keys = Object.values(plan.keys).map((key) => numberGroups(meaningsOf(key), 'verdict' in key));
  const weight = plan.weight === undefined ? undefined : weightsIn(reader.vector(plan.weight));
  const { groups, counts } = countGroups({ length: frame.length, tests, keys, weight });
  const columns = Object.keys(plan.keys).map((name, at) => [name, { values: keys[at].values, codes: groups[at] }]);
  const counted: Frame = { length: counts.length, columns: Object.fromEntries(columns), weights: counts };
  return trim(plan.condense ? condense(counted, plan.condense) : counted);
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
