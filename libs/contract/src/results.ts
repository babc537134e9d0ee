import * as z from 'zod';

export const valueSchema = z.union([z.string(), z.number(), z.boolean(), z.null()]);

export const columnInfoSchema = z.object({
  name: z.string(),
  title: z.string(),
  type: z.enum(['text', 'integer', 'number', 'boolean', 'date']),
  description: z.string().optional(),
  unit: z.string().optional(),
  label: z.string().optional().describe("For a coded column, the field of each row that holds the code's meaning"),
});

/** What results and cross-tabulations share. */
export const tabularSchema = z.object({
  dataset: z.string(),
  title: z.string(),
  columns: z.array(columnInfoSchema),
  rows: z.array(z.record(z.string(), valueSchema)),
  total: z.int().describe('How many rows there are before `limit` cuts them'),
  notes: z.array(z.string()).describe('What a careful reader must know'),
  cautions: z.array(z.string()).describe('Those of the notes that change how a figure must be read'),
  leftOut: z
    .record(z.string(), z.number().nullable())
    .describe(
      'For each filtered column, how many its filter could not judge, and no other filter rules out; null if suppressed',
    ),
  partialYears: z.array(z.int()).describe('In an answer by year: the years of which only a part is loaded'),
  missing: z.array(z.string()).describe('Tables that still have to be loaded'),
  sources: z.array(z.string()).describe('The files behind it'),
  publishers: z.array(z.string()).describe('Whom to credit for those files'),
  version: z.int().describe("The data set's publication; 0 before the first"),
  updatedAt: z.iso.datetime().nullable(),
});

export const resultSchema = tabularSchema
  .extend({
    analysis: z.string(),
    summary: z.record(z.string(), z.unknown()),
    model: z.object({ name: z.string(), version: z.int() }).optional().describe('The model that the result rests on'),
  })
  .meta({ title: 'Result' });

export type ColumnInfo = z.infer<typeof columnInfoSchema>;
export type Tabular = z.infer<typeof tabularSchema>;
export type Result = z.infer<typeof resultSchema>;
