// A field that is read from several columns, such as the age, is read from their combinations: one vector, whose values
// are JSON lists of theirs. It takes a pass over the rows to make, so it is cached like a stored column.
import {
  coded,
  type CodedVector,
  compareValues,
  type Frame,
  groupVectors,
  sortCoded,
  type Value,
} from '@vitalstream/columns';

const JOINT = '\0';

/** The name of the vector that these columns are read from. */
export const vectorName = (columns: readonly string[]) => columns.join(JOINT);
export const columnsOfVector = (name: string) => name.split(JOINT);

export function combine({ length, columns }: Frame, names: readonly string[]): CodedVector {
  const vectors = names.map((name) => (Object.hasOwn(columns, name) ? coded(columns[name]) : undefined));
  const { ids, firsts } = groupVectors(
    vectors.filter((vector) => vector !== undefined),
    length,
  );
  const valuesAt = (row: number) => vectors.map((vector) => (vector ? vector.values[vector.codes[row]] : null));
  // Each combination's first row stands for it while they are sorted, so that a range of ages is a run of codes.
  const byValues = (a: Value, b: Value) => {
    const others = valuesAt(Number(b));
    return valuesAt(Number(a)).reduce((sign: number, value, at) => sign || compareValues(value, others[at]), 0);
  };
  const { values: rows, codes } = sortCoded({ values: Array.from(firsts), codes: ids }, byValues);
  return { values: rows.map((row) => JSON.stringify(valuesAt(Number(row)))), codes };
}

/** The columns' values, from a value of the vector that they are read from. */
export const valuesIn = (value: Value, columns: readonly string[]) =>
  columns.length > 1 ? (JSON.parse(String(value)) as Value[]) : [value];
