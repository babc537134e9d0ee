import { countsOptionsSchema, queryOptionsSchema } from '@vitalstream/contract';
import type { Table } from '@vitalstream/declarations';
import { type Figures, figuresOf, type Query, type TableView, withImpliedFilter } from '@vitalstream/query';
import type * as z from 'zod';

/** A question that has been checked against its table. */
export interface Asked<Options> {
  view: TableView;
  query: Query;
  options: Options;
  /** The tables that the kind's `uses` names, in that order. */
  others: TableView[];
}

/** What can be asked of any table: a route under `/v1/tables/{table}`. */
export interface QuestionKind<Schema extends z.ZodObject = z.ZodObject> {
  name: string;
  /** What it gives, to follow a table's title and a colon. */
  summary: string;
  /** Its parameters that are no filters. */
  options: Schema;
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

export const QUERY: QuestionKind<typeof queryOptionsSchema> = {
  name: 'query',
  summary: 'counts and other measures, by any columns',
  options: queryOptionsSchema,
  answer: ({ view, query }) => figuresOf(view, withImpliedFilter(view.table, query)),
};

export const QUESTION_KINDS: readonly QuestionKind[] = [COUNTS, QUERY];
