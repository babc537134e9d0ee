import {
  allocateCodes,
  coded,
  type CodedVector,
  type Codes,
  Dictionary,
  type Frame,
  isList,
  isPlain,
  type Value,
  valueAt,
  type Vector,
  vectorIn,
} from './frame';
import { gather } from './kernel';
import { flagLists, sliceList, takeList } from './list';
import { dictionarySize, withCodes } from './packed-texts';
import { Scratch } from './scratch';

/** The values to keep. It is plain data, so that it can be sent to a worker. */
export type Wanted = readonly Value[] | { inAnyCase: readonly Value[] };

/** For each column, the values to keep, or a test of one. */
export type Conditions = Record<string, Wanted | ((value: Value) => boolean) | undefined>;

export const lowerCase = (value: Value) => (typeof value === 'string' ? value.toLowerCase() : value);

export function testOf(wanted: NonNullable<Conditions[string]>): (value: Value) => boolean {
  if (typeof wanted === 'function') return wanted;
  if ('inAnyCase' in wanted) {
    const isWanted = testOf(wanted.inAnyCase.map(lowerCase));
    return (value) => isWanted(lowerCase(value));
  }
  const values = new Set(wanted);
  return (value) => values.has(value);
}

export function mapColumns(frame: Frame, change: (vector: Vector) => Vector): Frame['columns'] {
  return Object.fromEntries(Object.entries(frame.columns).map(([name, vector]) => [name, change(vector)]));
}

export function select(frame: Frame, names: readonly string[]): Frame {
  return { ...frame, columns: Object.fromEntries(names.map((name) => [name, vectorIn(frame, name)])) };
}

export function takeVector(vector: Vector, rows: Codes): Vector {
  if (isList(vector)) return takeList(vector, rows);
  if (isPlain(vector)) return { numbers: gather(vector.numbers, rows, new Float64Array(rows.length)) };
  return withCodes(vector, gather(vector.codes, rows, allocateCodes(dictionarySize(vector), rows.length)));
}

/** The rows at these positions, in this order. */
export function take(frame: Frame, rows: Codes): Frame {
  const taken: Frame = { length: rows.length, columns: mapColumns(frame, (vector) => takeVector(vector, rows)) };
  if (frame.weights) taken.weights = gather(frame.weights, rows, new Float64Array(rows.length));
  return taken;
}

/** The rows from `start` up to `end`, sharing the frame's memory. */
export function slice(frame: Frame, start: number, end: number): Frame {
  const columns = mapColumns(frame, (vector) => {
    if (isList(vector)) return sliceList(vector, start, end);
    if (isPlain(vector)) return { numbers: vector.numbers.subarray(start, end) };
    return withCodes(vector, vector.codes.subarray(start, end));
  });
  return { length: end - start, columns, weights: frame.weights?.subarray(start, end) };
}

const keptMemory = new Scratch();

function flaggedRows(flags: Uint8Array): Uint32Array {
  const rows = keptMemory.take(flags.length + 1);
  let kept = 0;
  for (let row = 0; row < flags.length; row++) {
    rows[kept] = row;
    kept += flags[row];
  }
  return rows.subarray(0, kept);
}

/** The rows whose flag is 1. */
export function keep(frame: Frame, flags: Uint8Array): Frame {
  const rows = flaggedRows(flags);
  return rows.length === frame.length ? frame : take(frame, rows);
}

function flagsOf(vector: Vector, test: (value: Value) => boolean): Uint8Array {
  const flagged = (count: number, valueOf: (at: number) => Value) =>
    new Uint8Array(count).map((_, at) => (test(valueOf(at)) ? 1 : 0));
  if (isPlain(vector)) return flagged(vector.numbers.length, (row) => valueAt(vector, row));
  const passes = flagged(vector.values.length, (code) => vector.values[code]);
  if (isList(vector)) return flagLists(vector, passes);
  return gather(passes, vector.codes, new Uint8Array(vector.codes.length));
}

function both(flags: Uint8Array, others: Uint8Array): Uint8Array {
  for (let row = 0; row < flags.length; row++) flags[row] &= others[row];
  return flags;
}

/** The rows that meet every condition; a list does if any item does. `names` keeps only those columns, which saves copying the others. */
export function where(frame: Frame, conditions: Conditions, names?: readonly string[]): Frame {
  let flags: Uint8Array | undefined;
  for (const [name, condition] of Object.entries(conditions)) {
    if (!condition) continue;
    const passing = flagsOf(vectorIn(frame, name), testOf(condition));
    flags = flags ? both(flags, passing) : passing;
  }
  const narrowed = names ? select(frame, names) : frame;
  return flags ? keep(narrowed, flags) : narrowed;
}

/** A vector in which each row has the value that its code points to. The values may repeat. */
export function recode(codes: Codes, values: readonly Value[]): CodedVector {
  const dictionary = new Dictionary();
  const recoded = new Uint32Array(values.length);
  for (let code = 0; code < values.length; code++) recoded[code] = dictionary.codeOf(values[code]);
  if (dictionary.values.length === values.length) return { values, codes };
  return {
    values: dictionary.values,
    codes: gather(recoded, codes, allocateCodes(dictionary.values.length, codes.length)),
  };
}

/** Adds or replaces a column, computed from another: once for each distinct value, unless that one is plain. */
export function derive(frame: Frame, name: string, from: string, compute: (value: Value) => Value): Frame {
  const source = vectorIn(frame, from);
  let derived: CodedVector;
  if (isPlain(source)) {
    const dictionary = new Dictionary();
    const codes = new Uint32Array(frame.length);
    for (let row = 0; row < codes.length; row++) codes[row] = dictionary.codeOf(compute(valueAt(source, row)));
    derived = { values: dictionary.values, codes };
  } else {
    const { codes, values } = coded(source);
    derived = recode(
      codes,
      values.map((value) => compute(value)),
    );
  }
  return { ...frame, columns: { ...frame.columns, [name]: derived } };
}
