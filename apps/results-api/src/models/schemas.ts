import { valueSchema, waitQuerySchema } from '@vitalstream/contract';
import * as z from 'zod';

export const cardQuerySchema = z.strictObject({
  version: z.coerce.number().int().min(1).optional().describe('A kept version, in place of the served one'),
});

export const trainQuerySchema = z.strictObject({
  wait: waitQuerySchema.shape.wait.describe('Answer with the card, once the model is trained'),
});

export const trainingSetQuerySchema = z.strictObject({ format: z.enum(['libsvm']).optional() });

export const weightsSchema = z.object({
  model: z.string(),
  version: z.int(),
  candidate: z.string(),
  classes: z.array(z.string()).describe('A LIBSVM label is a position here, from 0'),
  terms: z
    .array(
      z.object({
        name: z.string(),
        value: valueSchema.optional().describe('Of an indicator'),
        rows: z.int(),
        mean: z.number().optional().describe('Of a measure, which is standardised'),
        sd: z.number().optional(),
      }),
    )
    .describe('A LIBSVM index is a position here, from 1'),
  weights: z
    .array(z.array(z.number()))
    .describe("The intercept, then a weight for each term. A lone list gives the second class's log odds"),
});
