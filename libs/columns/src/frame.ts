export type Value = string | number | boolean | null;
export type Row = Record<string, Value>;
export type Codes = Uint8Array | Uint16Array | Uint32Array;

/** Each row holds an index into `values`. The values are distinct; some may be unused. */
export interface CodedVector {
  values: readonly Value[];
  codes: Codes;
}

/** Numbers that hardly repeat. NaN is missing. */
export interface PlainVector {
  numbers: Float64Array;
}

/**
 * Row `r` lists the values that `items` points to, from `offsets[r]` up to `offsets[r + 1]`; `offsets` starts at 0. A row
 * has at least one item, and none twice: a missing list is the one item null.
 */
export interface ListVector {
  values: readonly Value[];
  items: Codes;
  offsets: Uint32Array;
}

export type Vector = CodedVector | PlainVector | ListVector;

/** Where a list must be one value, such as in a row or a CSV field, this stands between its items. */
export const LIST_SEPARATOR = ' ';

/** Rows held as columns. With `weights`, each row stands for that many rows, which makes a frame a summary. */
export interface Frame {
  length: number;
  columns: Record<string, Vector>;
  weights?: Float64Array;
}

export const EMPTY_FRAME: Frame = { length: 0, columns: {} };

export const isPlain = (vector: Vector): vector is PlainVector => 'numbers' in vector;
export const isList = (vector: Vector): vector is ListVector => 'items' in vector;

/** The narrowest array that can index `distinct` values. */
export function allocateCodes(distinct: number, length: number): Codes {
  if (distinct <= 0x100) return new Uint8Array(length);
  return distinct <= 0x10000 ? new Uint16Array(length) : new Uint32Array(length);
}

/** Numbers values in the order they first appear. */
export class Dictionary {
  readonly values: Value[] = [];
  private readonly codes = new Map<Value, number>();

  codeOf(value: Value): number {
    let code = this.codes.get(value);
    if (code === undefined) this.codes.set(value, (code = this.values.push(value) - 1));
    return code;
  }
}

export function valuesAt(values: readonly Value[], codes: Codes): Value[] {
  const picked: Value[] = [];
  for (let at = 0; at < codes.length; at++) picked.push(values[codes[at]]);
  return picked;
}

export function vectorOf(values: ArrayLike<Value>): CodedVector {
  const dictionary = new Dictionary();
  const wide = new Uint32Array(values.length);
  for (let row = 0; row < wide.length; row++) {
    const value = values[row];
    wide[row] = dictionary.codeOf(value !== value ? null : value);
  }
  const codes = allocateCodes(dictionary.values.length, wide.length);
  codes.set(wide);
  return { values: dictionary.values, codes };
}

/** A column of a frame. One that the frame lacks is missing in every row. */
export function vectorIn({ columns, length }: Frame, name: string): Vector {
  // A user's column may be called `constructor`, which every object seems to have.
  const vector = Object.hasOwn(columns, name) ? columns[name] : undefined;
  return vector ?? { values: [null], codes: new Uint8Array(length) };
}

/** One value for each row. A list becomes its text, as in `valueAt`. */
export function coded(vector: Vector): CodedVector {
  if (isPlain(vector)) return vectorOf(vector.numbers);
  if (!isList(vector)) return vector;
  return vectorOf(Array.from({ length: vector.offsets.length - 1 }, (_, row) => valueAt(vector, row)));
}

/** A row's items. A missing list has none. */
export function listAt({ values, items, offsets }: ListVector, row: number): Value[] {
  const list: Value[] = [];
  for (let at = offsets[row]; at < offsets[row + 1]; at++) if (values[items[at]] !== null) list.push(values[items[at]]);
  return list;
}

/** A list is given as text, such as "X42 T404". */
export function valueAt(vector: Vector, row: number): Value {
  if (isList(vector)) return listAt(vector, row).join(LIST_SEPARATOR) || null;
  if (!isPlain(vector)) return vector.values[vector.codes[row]];
  const number = vector.numbers[row];
  return Number.isNaN(number) ? null : number;
}

export function fromRows(rows: readonly Row[], names: readonly string[]): Frame {
  const columns = Object.fromEntries(names.map((name) => [name, vectorOf(rows.map((row) => row[name] ?? null))]));
  return { length: rows.length, columns };
}

/** One object for each row, so for small frames only. `weightAs` names a field that gets the row's weight. */
export function toRows(frame: Frame, weightAs?: string): Row[] {
  const columns = Object.entries(frame.columns);
  return Array.from({ length: frame.length }, (_, at) => {
    const row: Row = {};
    for (const [name, vector] of columns) row[name] = valueAt(vector, at);
    if (weightAs) row[weightAs] = frame.weights?.[at] ?? 1;
    return row;
  });
}

/** How many rows the frame stands for. */
export function totalOf(frame: Frame): number {
  return frame.weights?.reduce((sum, weight) => sum + weight, 0) ?? frame.length;
}

/** Numbers by size and text by code unit, with what is missing last. */
export function compareValues(a: Value, b: Value): number {
  if (a === b) return 0;
  if (a === null || b === null) return a === null ? 1 : -1;
  return a < b ? -1 : 1;
}
