import * as z from 'zod';
import { valueSchema } from './results';

export const schemaFieldsSchema = z
  .object({
    table: z.string(),
    stated: z.boolean().describe('Whether the table has a schema of its own, and not only an inferred one'),
    fields: z.array(
      z.object({
        heading: z.string().describe('How a schema names it'),
        column: z.string().describe('How a query names it'),
        type: z.string().describe('As in a schema'),
        inferred: z.boolean().describe('Whether its type was inferred'),
        roles: z.array(z.string()),
        samples: z.array(valueSchema).describe('A few of its values'),
      }),
    ),
  })
  .meta({ title: 'SchemaFields' });

export type SchemaFields = z.infer<typeof schemaFieldsSchema>;
