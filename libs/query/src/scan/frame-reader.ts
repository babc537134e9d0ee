import {
  coded,
  type CodedVector,
  type Frame,
  isPlain,
  type ListVector,
  type Value,
  type Vector,
} from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import type { Field } from '../fields';
import { judgeOf, type Verdict, YES } from '../judge';
import type { Filter } from '../query';
import { combine, valuesIn, vectorName } from './combinations';
import { type Numbered, numberMeanings } from './numbering';

/** A vector, and what each value of its dictionary means. */
export interface Mapped extends Numbered {
  vector: CodedVector | ListVector;
}

/** A vector, and the `Verdict` on each value of its dictionary. */
export interface Judged {
  vector: CodedVector | ListVector;
  verdicts: Uint8Array;
}

/** A filter's verdicts on the values that earlier segments had, by their numbers. */
const judgedBefore = new WeakMap<Filter, WeakMap<readonly Value[], Verdict[]>>();

/** Reads fields from a frame of stored columns. Whatever it computes, it computes once for each distinct value. */
export class FrameReader {
  private readonly vectors = new Map<string, CodedVector | ListVector>();

  constructor(
    private readonly frame: Frame,
    private readonly singleAges = false,
  ) {}

  /** As it is stored. One that the frame lacks is missing in every row. */
  vector(name: string): Vector {
    const { columns, length } = this.frame;
    return Object.hasOwn(columns, name) ? columns[name] : { values: [null], codes: new Uint8Array(length) };
  }

  /** Reads meanings from the values of some stored columns. In one table, `name` always stands for the same ones. */
  map(table: Table, name: string, from: readonly string[], meaningOf: (...values: Value[]) => Value): Mapped {
    const vector = this.vectorOf(from);
    return {
      vector,
      ...numberMeanings(table, name, vector.values, (value) => meaningOf(...valuesIn(value, from))),
    };
  }

  verdicts(field: Field, filter: Filter): Judged {
    const vector = this.vectorOf(field.from);
    const { groups, meanings } = numberMeanings(field, 'stored', vector.values, (value) => value);
    const before = judgedBefore.get(filter) ?? new WeakMap<readonly Value[], Verdict[]>();
    // What `null` means of an age depends on the question, and not only on the filter.
    const isFixed = !(field.isAge && filter.values.includes(null));
    const known = (isFixed && before.get(meanings)) || [];
    judgedBefore.set(filter, before.set(meanings, known));
    if (known.length < meanings.length) {
      const judge = this.judgeOf(field, filter);
      while (known.length < meanings.length) known.push(judge(valuesIn(meanings[known.length], field.from)));
    }
    const verdicts = new Uint8Array(groups.length);
    for (let code = 0; code < groups.length; code++) verdicts[code] = known[groups[code]];
    return { vector, verdicts };
  }

  private judgeOf(field: Field, filter: Filter): (values: Value[]) => Verdict {
    const judge = judgeOf(field, filter);
    if (!(field.isAge && this.singleAges && filter.values.includes(null)))
      return (values) => judge(field.read(...values));
    const stored = field.from.indexOf('age');
    return (values) => {
      const age = field.read(...values);
      return typeof (stored < 0 ? age : values[stored]) === 'number' ? judge(age) : YES;
    };
  }

  private vectorOf(from: readonly string[]): CodedVector | ListVector {
    const name = vectorName(from);
    let vector = this.vectors.get(name);
    if (!vector) {
      const isAtHand = from.length === 1 || Object.hasOwn(this.frame.columns, name);
      const stored = isAtHand ? this.vector(name) : combine(this.frame, from);
      this.vectors.set(name, (vector = isPlain(stored) ? coded(stored) : stored));
    }
    return vector;
  }
}
