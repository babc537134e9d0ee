import * as z from 'zod';

const value = z.union([z.string(), z.number(), z.boolean(), z.null()]);
const share = z.number().min(0).max(1);
const count = z.int().min(0);

const headlineSchema = z.object({
  accuracy: share,
  macro_f1: share.describe('The mean of F1 over the classes that the rows hold or that were predicted'),
  log_loss: z.number().describe('In natural logarithms; lower is better'),
  auc: share.optional().describe('Area under the ROC curve, for two classes'),
});

const metricsSchema = headlineSchema.extend({
  baseline_accuracy: share.describe('Of always answering the commonest class of the training rows'),
  baseline_log_loss: z.number().describe('Of always answering the class shares of the training rows'),
  confusion_matrix: z
    .array(z.array(count))
    .describe('A row for each true class and a column for each predicted one, both in the order of `classes`'),
  by_class: z.array(
    z.object({
      class: z.string(),
      rows: count,
      expected_rows: z.number().describe('The sum of its probabilities, which should be near `rows`'),
      recall: share.nullable(),
      precision: share.nullable(),
    }),
  ),
  calibration: z
    .array(z.object({ rows: count, predicted: share, observed: share }))
    .describe(
      'Probabilities in tenths, with how often they came true: of the second class if there are two, else of the predicted one',
    ),
});

const candidateSchema = z.object({
  id: z.string(),
  title: z.string(),
  method: z.enum(['logistic', 'svm']),
  features: count,
  chosen: z.boolean().describe('Whether it is the one served, having the lowest `validation.log_loss`'),
  validation: headlineSchema.describe('On folds of the training rows'),
  metrics: headlineSchema.describe('On the test rows'),
});

const inputSchema = z.object({
  name: z.string().describe('Its key in a record to predict'),
  title: z.string(),
  type: z.enum(['text', 'integer', 'number', 'boolean', 'date']),
  choices: z.array(z.object({ value, label: z.string().nullable() })).optional(),
});

const featureSchema = z.object({
  class: z.string().describe('The class that it speaks for'),
  feature: z.string().describe('In words'),
  weight: z.number().describe('In log odds; for a measure, per standard deviation'),
});

const identity = { name: z.string(), title: z.string(), description: z.string() };

/** What one training found. It follows from the data and the seed alone. */
export const reportSchema = z.object({
  ...identity,
  unfitFor: z.string(),
  seed: z.int(),
  rows: count.describe('Labelled rows, on all of which the served model was refitted'),
  split: z.object({ training: count, test: count }),
  classes: z.array(z.object({ value: z.string(), label: z.string().nullable(), rows: count })),
  metrics: metricsSchema.describe('Of the chosen candidate, on the test rows'),
  candidates: z.array(candidateSchema),
  features: z.array(featureSchema).describe('The weightiest of each class. Empty when `notes` says they are withheld'),
  inputs: z.array(inputSchema).describe('The fields of a record to predict. Each may be absent or null'),
  notes: z.array(z.string()),
});

const cardSchema = reportSchema.extend({
  version: z.int().min(1),
  trainedAt: z.iso.datetime(),
  trainingSeconds: z.number(),
  sources: z.array(z.string()).describe('The files behind it'),
});

const standing = {
  status: z
    .enum(['current', 'stale', 'training', 'failed'])
    .describe('`stale`: its data has changed since. `failed`: the last training did, and `error` says why'),
  error: z.string().nullable(),
};

/** The answer of `GET /v1/models/{name}`. */
export const servedCardSchema = cardSchema.extend({
  ...standing,
  versions: z.array(z.int()).describe('The versions that are kept, newest first. The first is served'),
});

/** The answer of `GET /v1/models`. */
export const modelListSchema = z.object({
  models: z.array(servedCardSchema),
  untrained: z.array(z.object({ ...identity, dataset: z.string(), training: z.boolean(), reason: z.string() })),
});

const MAX_RECORDS = 10_000;

export const predictRequestSchema = z.strictObject({ records: z.array(z.record(z.string(), value)).max(MAX_RECORDS) });

export const predictResponseSchema = z.object({
  model: z.string(),
  version: z.int(),
  predictions: z.array(z.object({ label: z.string(), probabilities: z.record(z.string(), share) })),
  warnings: z.array(z.string()).describe('Fields that the model does not read, and values that it could not'),
});

export type Metrics = z.infer<typeof metricsSchema>;
export type Report = z.infer<typeof reportSchema>;
export type Card = z.infer<typeof cardSchema>;
export type ServedCard = z.infer<typeof servedCardSchema>;
export type ModelList = z.infer<typeof modelListSchema>;
export type PredictResponse = z.infer<typeof predictResponseSchema>;
