import {
  coded,
  type CodedVector,
  type Frame,
  isPlain,
  type ListVector,
  type Value,
  type Vector,
  vectorIn,
} from '@vitalstream/columns';
import type { Table } from '@vitalstream/declarations';
import type { Field } from '../fields';
import { judgeOf, YES } from '../judge';
import type { Filter } from '../query';
import { combine, valuesIn, vectorName } from './combinations';
import { judgeMeanings, type Numbered, numberMeanings } from './numbering';

/** A vector, and what each value of its dictionary means. */
export interface Mapped extends Numbered {
  vector: CodedVector | ListVector;
}

/** A vector, and the `Verdict` on each value of its dictionary. */
export interface Judged {
  vector: CodedVector | ListVector;
  verdicts: Uint8Array;
}

/** Reads fields from a frame of stored columns. Whatever it computes, it computes once for each distinct value. */
export class FrameReader {
  private readonly vectors = new Map<string, CodedVector | ListVector>();

  constructor(
    private readonly frame: Frame,
    private readonly singleAges = false,
  ) {}

  /** As it is stored. One that the frame lacks is missing in every row. */
  vector(name: string): Vector {
    return vectorIn(this.frame, name);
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
    const numbered = numberMeanings(field, 'stored', vector.values, (value) => value);
    const judge = judgeOf(field, filter);
    if (!(field.isAge && this.singleAges && filter.values.includes(null))) {
      const judgeStored = (value: Value) => judge(field.read(...valuesIn(value, field.from)));
      return { vector, verdicts: judgeMeanings(filter, numbered, judgeStored) };
    }
    // Among single ages, `null` also asks for the rows that have only an age group.
    const stored = field.from.indexOf('age');
    const verdicts = Uint8Array.from(vector.values, (value) => {
      const values = valuesIn(value, field.from);
      const age = field.read(...values);
      return typeof (stored < 0 ? age : values[stored]) === 'number' ? judge(age) : YES;
    });
    return { vector, verdicts };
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
