import {
  countsOptionsSchema,
  excessOptionsSchema,
  lifeTableOptionsSchema,
  rateParametersSchema,
  ratesOptionsSchema,
  trendOptionsSchema,
} from '@vitalstream/contract';
import type { Table } from '@vitalstream/declarations';
import { type Figures, figuresOf, type Parameters, readList, withImpliedFilter } from '@vitalstream/query';
import {
  type Asked,
  excessDeaths,
  figuresWithRates,
  lifeTables,
  needsPopulation,
  populationsOf,
  trends,
} from '@vitalstream/rates';
import type * as z from 'zod';

/** What can be asked of any table: a route under `/v1/tables/{table}`. */
export interface QuestionKind<Schema extends z.ZodObject = z.ZodObject> {
  name: string;
  /** What it gives, to follow a table's title and a colon. */
  summary: string;
  /** Its parameters that are no filters. */
  options: Schema;
  /** Those options that, in this question, give way to a column of their name. */
  yields?(parameters: Parameters): readonly string[];
  /** Other tables that the answer may rest on. Its `sources` gain theirs, and it is computed anew when they change. */
  uses?(table: Table, options: z.output<Schema>): readonly string[];
  answer(asked: Asked<z.output<Schema>>): Promise<Figures>;
}

export const COUNTS: QuestionKind<typeof countsOptionsSchema> = {
  name: 'counts',
  summary: 'any cross-tabulation',
  options: countsOptionsSchema,
  async answer({ view, query }) {
    const figures = await figuresOf(view, { ...query, singleAges: !query.ageBands });
    // A cross-tabulation has no row for nothing, even without `by`.
    const isEmpty = query.by.length === 0 && figures.rows[0].count === 0;
    return isEmpty ? { ...figures, rows: [] } : figures;
  },
};

const ofResidents = <Options>(asked: Asked<Options>) => ({
  ...asked,
  query: withImpliedFilter(asked.view.table, asked.query),
});

const asksForRates = (measures: Parameters[string]) =>
  readList([measures ?? []].flat().join().toLowerCase()).some(needsPopulation);

export const QUERY: QuestionKind<typeof ratesOptionsSchema> = {
  name: 'query',
  summary: 'counts, rates and other measures, by any columns',
  options: ratesOptionsSchema,
  // Without a rate, `population` or `method` can only mean the table's column of that name.
  yields: ({ measures }) => (asksForRates(measures) ? [] : Object.keys(rateParametersSchema.shape)),
  uses: (table, options) => (asksForRates(options.measures) ? populationsOf(table, options) : []),
  answer: (asked) => figuresWithRates(ofResidents(asked)),
};

export const LIFE_TABLE: QuestionKind<typeof lifeTableOptionsSchema> = {
  name: 'life-table',
  summary: 'a period life table for each group',
  options: lifeTableOptionsSchema,
  uses: populationsOf,
  answer: (asked) => lifeTables(ofResidents(asked)),
};

export const EXCESS: QuestionKind<typeof excessOptionsSchema> = {
  name: 'excess',
  summary: 'deaths against a baseline',
  options: excessOptionsSchema,
  answer: (asked) => excessDeaths(ofResidents(asked)),
};

export const TREND: QuestionKind<typeof trendOptionsSchema> = {
  name: 'trend',
  summary: 'joinpoint regression, with the annual percent change',
  options: trendOptionsSchema,
  uses: (table, options) => (options.of === 'count' || options.se ? [] : populationsOf(table, options)),
  answer: (asked) => trends(ofResidents(asked)),
};

export const QUESTION_KINDS: readonly QuestionKind[] = [COUNTS, QUERY, LIFE_TABLE, EXCESS, TREND];
