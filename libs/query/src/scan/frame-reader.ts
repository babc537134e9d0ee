import {
  coded,
  type CodedVector,
  type Frame,
  groupVectors,
  isList,
  isPlain,
  type ListVector,
  type Value,
  type Vector,
} from '@vitalstream/columns';
import type { Field } from '../fields';
import { judgeOf, type Verdict, YES } from '../judge';
import type { Filter } from '../query';

/** A vector, and what each value of its dictionary means. */
export interface Mapped<Meaning> {
  vector: CodedVector | ListVector;
  meanings: readonly Meaning[];
}

export const remap = <From, To>({ vector, meanings }: Mapped<From>, change: (meaning: From) => To): Mapped<To> => ({
  vector,
  meanings: meanings.map((meaning) => change(meaning)),
});

interface Combinations {
  vector: CodedVector | ListVector;
  /** For each of the vector's codes, the columns' values. */
  values: Value[][];
}

/** Several columns as one, whose dictionary holds their combinations. It takes a pass only if two of them vary. */
function combine(vectors: readonly CodedVector[], length: number): Combinations {
  const varying = vectors.filter(({ values }) => values.length > 1);
  if (varying.length <= 1) {
    const vector = varying[0] ?? vectors[0];
    const values = vector.values.map((value) => vectors.map((each) => (each === vector ? value : each.values[0])));
    return { vector, values };
  }
  const { ids, firsts } = groupVectors(varying, length);
  const values = Array.from(firsts, (row) => vectors.map(({ values, codes }) => values[codes[row]]));
  return { vector: { values: values.map((_, code) => code), codes: ids }, values };
}

/** Reads fields from a frame of stored columns. Whatever it computes, it computes once for each distinct value. */
export class FrameReader {
  private readonly vectors = new Map<string, CodedVector | ListVector>();
  private readonly combined = new Map<string, Combinations>();

  constructor(
    readonly frame: Frame,
    private readonly singleAges = false,
  ) {}

  /** As it is stored. One that the frame lacks is missing in every row. */
  vector(name: string): Vector {
    const { columns, length } = this.frame;
    return Object.hasOwn(columns, name) ? columns[name] : { values: [null], codes: new Uint8Array(length) };
  }

  stored(name: string): Mapped<Value> {
    let vector = this.vectors.get(name);
    if (!vector) {
      const stored = this.vector(name);
      this.vectors.set(name, (vector = isPlain(stored) ? coded(stored) : stored));
    }
    return { vector, meanings: vector.values };
  }

  field({ from, read }: Field): Mapped<Value | undefined> {
    return this.map(from, read);
  }

  verdicts(field: Field, filter: Filter): Mapped<Verdict> {
    const judge = judgeOf(field, filter);
    if (!(field.isAge && this.singleAges && filter.values.includes(null))) return remap(this.field(field), judge);
    const stored = field.from.indexOf('age');
    return this.map(field.from, (...values) => {
      const age = field.read(...values);
      return typeof (stored < 0 ? age : values[stored]) === 'number' ? judge(age) : YES;
    });
  }

  private map<Meaning>(from: readonly string[], meaningOf: (...values: Value[]) => Meaning): Mapped<Meaning> {
    if (from.length === 1) return remap(this.stored(from[0]), meaningOf);
    let combinations = this.combined.get(from.join());
    if (!combinations) {
      const vectors = from.map((name) => this.stored(name).vector).map((each) => (isList(each) ? coded(each) : each));
      this.combined.set(from.join(), (combinations = combine(vectors, this.frame.length)));
    }
    return { vector: combinations.vector, meanings: combinations.values.map((values) => meaningOf(...values)) };
  }
}
