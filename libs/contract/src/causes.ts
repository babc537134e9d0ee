import * as z from 'zod';
import { wholeSchema } from './queries';

export const causesQuerySchema = z.strictObject({
  q: z.string().max(200).optional().describe('Words or codes that a cause must all have, such as lung'),
  limit: wholeSchema(0, 2 ** 31).describe('How many to give (default: 200)'),
});

const causeSchema = z.object({
  kind: z.enum(['set', 'group', 'chapter', 'code']),
  column: z.string().describe('The column to filter'),
  value: z.string().describe('The value to give that filter'),
  title: z.string(),
  codes: z.string().describe('Its ICD-10 codes'),
});

export const causeListSchema = z
  .object({ causes: z.array(causeSchema), total: z.int().describe('How many there are before `limit` cuts them') })
  .meta({ title: 'CauseList' });

export type CauseList = z.infer<typeof causeListSchema>;
