import * as z from 'zod';
import { columnInfoSchema, tabularSchema, valueSchema } from './results';

export const countsSchema = tabularSchema
  .extend({ table: z.string(), summary: z.record(z.string(), z.unknown()).optional() })
  .meta({ title: 'Counts' });

export const profileSchema = tabularSchema
  .omit({ columns: true, rows: true, total: true })
  .extend({
    table: z.string(),
    rows: z.int(),
    duplicatesRemoved: z.int().describe('Accepted rows whose key stood in another row too'),
    columns: z.array(
      columnInfoSchema.extend({
        missing: z.int(),
        distinct: z.int(),
        mean: z.number().nullable(),
        sd: z.number().nullable().describe('Divides by n - 1'),
        min: valueSchema,
        max: valueSchema,
      }),
    ),
  })
  .meta({ title: 'Profile' });

export type Counts = z.infer<typeof countsSchema>;
export type Profile = z.infer<typeof profileSchema>;
