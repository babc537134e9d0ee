import {
  coded,
  type CodedVector,
  type Frame,
  isPlain,
  type ListVector,
  type Value,
  type Vector,
} from '@vitalstream/columns';
import type { Field } from '../fields';
import { judgeOf, type Verdict, YES } from '../judge';
import type { Filter } from '../query';
import { combinationsIn, combine, vectorName } from './combinations';

/** A vector, and what each value of its dictionary means. */
export interface Mapped<Meaning> {
  vector: CodedVector | ListVector;
  meanings: readonly Meaning[];
}

export const remap = <From, To>({ vector, meanings }: Mapped<From>, change: (meaning: From) => To): Mapped<To> => ({
  vector,
  meanings: meanings.map((meaning) => change(meaning)),
});

/** Reads fields from a frame of stored columns. Whatever it computes, it computes once for each distinct value. */
export class FrameReader {
  private readonly vectors = new Map<string, CodedVector | ListVector>();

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
    const name = vectorName(from);
    if (!this.vectors.has(name) && !Object.hasOwn(this.frame.columns, name))
      this.vectors.set(name, combine(this.frame, from));
    const { vector } = this.stored(name);
    return { vector, meanings: combinationsIn(vector.values).map((values) => meaningOf(...values)) };
  }
}
