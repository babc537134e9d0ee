import * as z from 'zod';
import { columnInfoSchema, valueSchema } from './results';

const choiceSchema = z.object({ value: valueSchema, label: z.string().nullable() });

const parameterInfoSchema = columnInfoSchema.omit({ label: true }).extend({
  multiple: z.boolean().describe('Whether commas may separate several values'),
  atLeast: z.int().describe('How many values it needs'),
  default: z.array(valueSchema).optional(),
  whenAbsent: z.string().optional().describe('What leaving it out means, such as "latest" or "all"'),
  values: z.array(choiceSchema).optional().describe('The values that are now available'),
});

const chartSchema = z.object({
  kind: z.enum(['bar', 'column', 'line', 'scatter', 'map', 'figures']),
  title: z.string().optional(),
  x: z.string().optional(),
  step: z.number().optional(),
  y: z.array(z.string()).readonly(),
  pick: z.boolean().optional(),
  series: z.string().optional(),
  intervals: z.record(z.string(), z.array(z.string()).length(2).readonly()).optional(),
  name: z.string().optional(),
  mark: z.string().optional(),
  map: z.enum(['world', 'us-states']).optional(),
});

const analysisInfoSchema = z.object({
  id: z.string(),
  title: z.string(),
  subject: z.string().optional().describe("How a chart's title begins; {measure} stands for the measure drawn"),
  description: z.string(),
  parameters: z.array(parameterInfoSchema),
  columns: z.array(columnInfoSchema),
  ranking: z.boolean(),
  limit: z.int().optional().describe('The default limit'),
  charts: z.array(chartSchema).readonly(),
  missing: z.array(z.string()),
  model: z.string().optional(),
  personal: z.boolean().describe('Whether it needs the token, when one is set'),
});

const tableColumnSchema = columnInfoSchema.extend({
  values: z.array(choiceSchema).optional().describe('For a closed set, and where another table holds the labels'),
  takes: z
    .enum(['values', 'numbers', 'dates', 'ages', 'causes'])
    .describe('What a filter on it takes. All but `values` take ranges too, and `causes` the named sets'),
  list: z.boolean().optional().describe('Whether a row has several values'),
});

const rolesSchema = z.object({
  counts: z.enum(['deaths', 'people']).optional(),
  columns: z.array(z.string()).describe('Those that it has of year, month, week, sex, age, cause and any_cause'),
  count: z.string().optional().describe('The column that says how many a row stands for'),
  population: z.array(z.string()).readonly().optional().describe('The tables that rates divide by'),
  people: z.string().optional().describe('In a table that is its own denominator: the column of its people'),
  country: z.string().optional().describe('A question must group or filter by this column'),
  overlapping: z
    .array(z.string())
    .readonly()
    .optional()
    .describe('A question must group by each, or filter it to one value'),
});

const measureInfoSchema = z.object({
  name: z.string(),
  title: z.string(),
  description: z.string(),
  columns: z.array(z.string()).optional().describe('For one that is written name:COLUMN'),
});

const tableInfoSchema = z.object({
  name: z.string(),
  title: z.string(),
  description: z.string(),
  key: z.array(z.string()).readonly().optional(),
  source: z.string().optional().describe('Who publishes it'),
  selection: z.array(z.string()).readonly().optional().describe('The filters that its publisher applied, in words'),
  provisionalYears: z.array(z.int()).readonly().optional().describe('The years whose figures may still rise'),
  own: z.boolean().optional().describe("True for a user's table, which has a schema"),
  loaded: z.boolean(),
  years: z.array(z.int()).optional().describe('The years that its files hold, in order'),
  columns: z.array(tableColumnSchema),
  derived: z.array(tableColumnSchema).describe('Not stored, and grouped and filtered like the columns that are'),
  roles: rolesSchema,
  measures: z.array(measureInfoSchema).describe('What `measures=` takes'),
});

const datasetInfoSchema = z.object({
  id: z.string(),
  title: z.string(),
  description: z.string(),
  place: z.string().optional().describe('Where all its data is from'),
  headline: z.array(z.string()).readonly().optional().describe('The analyses that stand for it, best first'),
  downloads: z
    .array(z.object({ title: z.string(), url: z.string().optional(), tables: z.array(z.string()).readonly() }))
    .readonly(),
  version: z.int(),
  updating: z.boolean().optional().describe('True while its results are made anew after an upgrade, and answer 503'),
  updatedAt: z.iso.datetime().nullable(),
  tables: z.array(tableInfoSchema),
  analyses: z.array(analysisInfoSchema),
});

export const datasetListSchema = z
  .object({
    datasets: z.array(datasetInfoSchema),
    demo: z.boolean().describe('Whether this server holds made-up samples, and takes no files'),
    minCell: z.int().optional().describe('Counts below this are suppressed for this caller'),
    tokenRequired: z.boolean().describe('Whether writes and anything about individuals need a bearer token'),
  })
  .meta({ title: 'DatasetList' });

export type ParameterInfo = z.infer<typeof parameterInfoSchema>;
export type AnalysisInfo = z.infer<typeof analysisInfoSchema>;
export type TableInfo = z.infer<typeof tableInfoSchema>;
export type DatasetInfo = z.infer<typeof datasetInfoSchema>;
export type DatasetList = z.infer<typeof datasetListSchema>;
