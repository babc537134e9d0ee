import * as z from 'zod';
import { FILE_STATUSES } from './files';

/** `true` or `false`, in a query. */
const flagSchema = z.stringbool().meta({ type: 'boolean' }).optional();

export const wholeSchema = (minimum: number, maximum: number) =>
  z
    .string()
    .regex(/^\d+$/, `expected a whole number from ${minimum} to ${maximum}`)
    .transform(Number)
    .pipe(
      z
        .number()
        .refine(
          (number) => number >= minimum && number <= maximum,
          `expected a whole number from ${minimum} to ${maximum}`,
        ),
    )
    .meta({ type: 'integer', minimum, maximum, pattern: undefined })
    .optional();

export const waitQuerySchema = z.strictObject({ wait: flagSchema.describe('Answer once the results are published') });

export const uploadQuerySchema = waitQuerySchema.extend({
  date_order: z.enum(['dmy', 'mdy', 'ymd']).optional().describe('For a file whose dates cannot show their order'),
  decimal_mark: z
    .enum(['comma', 'point'])
    .optional()
    .describe('For a file whose numbers cannot show their decimal mark'),
  table: z
    .string()
    .regex(
      /^[\p{L}\p{N}][\p{L}\p{N}\p{M}_-]{0,63}$/u,
      'expected up to 64 letters and digits, with _ or - between words',
    )
    .meta({ pattern: undefined })
    .optional()
    .describe('Loads it as this table of your own'),
  year: wholeSchema(1500, 2199).describe('For a file of your own whose rows have no year'),
});

export const fileListQuerySchema = z.strictObject({
  status: z
    .string()
    .transform((text) => text.split(','))
    .pipe(z.array(z.enum(FILE_STATUSES)))
    .optional()
    .describe(`Only files of these statuses, with commas between them: ${FILE_STATUSES.join(', ')}`),
  table: z.string().optional().describe('Only files that hold this table'),
  prefix: z.string().optional().describe('Only files whose names begin with this, such as a folder'),
  sort: z.enum(['name', 'newest']).optional().describe('The order of the records (default: name)'),
  limit: wholeSchema(0, 2 ** 31).describe('How many records to give (default: all)'),
  offset: wholeSchema(0, 2 ** 31).describe('How many records to pass over'),
});

export type FileListQuery = z.infer<typeof fileListQuerySchema>;

export const rejectsQuerySchema = z.strictObject({
  limit: wholeSchema(1, 100_000).describe('How many rows to give (default: 1000)'),
  offset: wholeSchema(0, 2 ** 40).describe('How many rows to pass over'),
});

/** What a result or a cross-tabulation takes beside its own parameters. */
const tabularQuerySchema = z.object({
  limit: wholeSchema(0, 2 ** 31).describe('Cuts the rows; `total` counts them before the cut'),
  format: z.enum(['json', 'csv', 'parquet']).optional(),
});

export type AnswerFormat = NonNullable<z.output<typeof tabularQuerySchema>['format']>;

export const textSchema = (description: string) => z.string().optional().describe(description);

/** What every question to a table takes beside its filters. */
export const countsOptionsSchema = tabularQuerySchema.extend({
  by: textSchema('Up to 5 columns to group by, with commas between them'),
  age_bands: textSchema("The groups of `age`: 5, 10, or the bands' first ages, such as 0,18,65"),
  sort: textSchema('Columns of the answer, with - for the highest first, such as -count,year'),
  suppress: wholeSchema(1, 1_000_000).describe(
    'Withholds the counts from 1 to one less than this, and all that derives from them',
  ),
});

export const queryOptionsSchema = countsOptionsSchema.extend({
  measures: textSchema('What to add to the count, such as share,median:age. /v1/datasets lists those of each table'),
});

export const resultQuerySchema = tabularQuerySchema.extend({
  live: flagSchema.describe('Also count what has streamed in of new files that are still loading'),
});

export const exportQuerySchema = z.object({
  format: z
    .enum(['csv', 'parquet', 'parquet-by-year'])
    .optional()
    .describe('parquet-by-year is a tar archive of Parquet files, in a folder for each year'),
});

export const noQuerySchema = z.strictObject({});
