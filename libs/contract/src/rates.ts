import * as z from 'zod';
import { countsOptionsSchema, queryOptionsSchema, textSchema, wholeSchema } from './queries';

/** The options of the measures that need a population. */
export const rateParametersSchema = z.object({
  population: textSchema('A table of people to divide by, in place of the one that the table names'),
  standard: z
    .enum(['us2000', 'us1940', 'who2000', 'europe2013'])
    .optional()
    .describe('The population that rates are adjusted to (default: us2000)'),
  method: z.enum(['exact', 'wonder']).optional().describe("wonder gives CDC WONDER's digits (default: exact)"),
  before: wholeSchema(1, 150).describe('The age before which years of life are lost (default: 75)'),
});

export const ratesOptionsSchema = queryOptionsSchema.extend(rateParametersSchema.shape);

export const lifeTableOptionsSchema = countsOptionsSchema
  .omit({ age_bands: true })
  .extend(rateParametersSchema.pick({ population: true }).shape);

export const excessOptionsSchema = countsOptionsSchema.extend({
  from: textSchema('The first month or week, such as 2020-03 or 2020-W10. It is needed'),
  to: textSchema('The last one (default: the last that is loaded)'),
  baseline: textSchema(
    'Years, such as 2015..2019 (default: the five before, or 2015..2019 if those include 2020 to 2022)',
  ),
  per: z.enum(['period', 'year', 'total']).optional().describe('What a row covers (default: period)'),
});

export const trendOptionsSchema = countsOptionsSchema.extend({
  ...rateParametersSchema.omit({ before: true }).shape,
  of: textSchema('adjusted_rate (the default), rate, count, or a column of numbers with one row a year'),
  se: textSchema('With a column: the column of its standard errors'),
  joinpoints: wholeSchema(0, 9).describe('How many joinpoints each series has (default: a permutation test chooses)'),
  max_joinpoints: wholeSchema(0, 9).describe('The most that the test may choose (default: (years − 2) / 5, at most 3)'),
});

export type RateParameters = z.output<typeof rateParametersSchema>;
export type ExcessParameters = z.output<typeof excessOptionsSchema>;
export type TrendParameters = z.output<typeof trendOptionsSchema>;
