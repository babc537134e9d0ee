import type { Value } from '@vitalstream/columns';
import type { Feature } from '@vitalstream/declarations';
import type { Counts } from '../fitting/design';

/** An indicator that only one row has says nothing about any other, and would let a model recite that row. */
const MIN_ROWS = 2;

/** A feature that the training rows had. A measure has no value, but a mean and a standard deviation. */
export interface Term {
  name: string;
  value?: Value;
  rows: number;
  mean?: number;
  sd?: number;
}

/** The non-zero cells of a row of the design, without the intercept's. */
export type Cells = [column: number, amount: number][];

class FeatureMap<T> {
  private readonly byName = new Map<string, Map<Value | undefined, T>>();

  get({ name, value }: Feature): T | undefined {
    return this.byName.get(name)?.get(value);
  }

  set({ name, value }: Feature, item: T): T {
    this.byName.set(name, (this.byName.get(name) ?? new Map<Value | undefined, T>()).set(value, item));
    return item;
  }

  values(): T[] {
    return [...this.byName.values()].flatMap((items) => [...items.values()]);
  }
}

/** Numbers the terms from 1, as the design's columns: 0 is the intercept. */
export class Vocabulary {
  private readonly columns = new FeatureMap<number>();

  constructor(readonly terms: readonly Term[]) {
    terms.forEach((term, at) => this.columns.set(term, at + 1));
  }

  /** Only rows with a count have a say. */
  static learn(rows: readonly Feature[][], counts: Counts): Vocabulary {
    const moments = new FeatureMap<{ name: string; value?: Value; rows: number; mean: number; squares: number }>();
    rows.forEach((features, row) => {
      if (counts[row] === 0) return;
      for (const feature of features) {
        const { name, value, amount = 1 } = feature;
        const moment = moments.get(feature) ?? moments.set(feature, { name, value, rows: 0, mean: 0, squares: 0 });
        // Welford's update, which leaves the squares at exactly 0 for a constant.
        const deviation = amount - moment.mean;
        moment.rows += counts[row];
        moment.mean += deviation * (counts[row] / moment.rows);
        moment.squares += counts[row] * deviation * (amount - moment.mean);
      }
    });
    const terms = moments.values().flatMap(({ name, value, rows, mean, squares }): Term[] => {
      if (value !== undefined) return rows >= MIN_ROWS ? [{ name, value, rows }] : [];
      return squares > 0 ? [{ name, rows, mean, sd: Math.sqrt(squares / rows) }] : [];
    });
    return new Vocabulary(terms);
  }

  get width(): number {
    return this.terms.length + 1;
  }

  columnOf(feature: Feature): number | undefined {
    return this.columns.get(feature);
  }

  /** Features that the training rows lacked are dropped. */
  encode(features: readonly Feature[]): Cells {
    const cells: Cells = [];
    for (const feature of features) {
      const column = this.columnOf(feature);
      if (column === undefined) continue;
      const { mean = 0, sd = 1 } = this.terms[column - 1];
      cells.push([column, ((feature.amount ?? 1) - mean) / sd]);
    }
    return cells;
  }
}
