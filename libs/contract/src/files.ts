import { REFUSAL_CODES } from '@vitalstream/errors';
import * as z from 'zod';

export const FILE_STATUSES = ['loading', 'loaded', 'duplicate', 'refused'] as const;

/** Null is not in their type, as clients of a server without --min-cell were promised an integer. */
const UNLESS_SUPPRESSED = 'Null, and no integer, in a record that is `suppressed`';

const rowCountsSchema = z
  .object({ read: z.int(), accepted: z.int(), rejected: z.int(), skipped: z.int() })
  .describe('read = accepted + rejected + skipped. Each is null in a record that is `suppressed`');

const memberSchema = z.object({
  name: z.string(),
  status: z.enum(FILE_STATUSES),
  table: z.string().nullable().describe('Null until it is known, and for an archive of several tables'),
  extraTables: z.array(z.string()).optional().describe('The other tables that the same rows fill'),
  rows: rowCountsSchema,
  skips: z
    .array(z.object({ reason: z.string(), count: z.int().describe(UNLESS_SUPPRESSED) }))
    .describe('How many rows were skipped for each reason'),
  warnings: z.array(z.string()),
  checksum: z.string().nullable().describe('BLAKE3 of the unpacked content'),
  duplicateOf: z.string().optional().describe('The file whose rows count in its place'),
});

export const fileRecordSchema = memberSchema
  .extend({
    error: z.string().nullable().describe('Why it was refused'),
    code: z.enum(REFUSAL_CODES).optional().describe('The kind of refusal, for programs'),
    freeName: z
      .string()
      .optional()
      .describe('If it was refused and can be a table of its own: a free name for `table=`'),
    suppressed: z
      .boolean()
      .optional()
      .describe(
        'Under --min-cell, without the token: whether `size` and the counts in `rows` and `skips` are null, also in `members` and `serving`',
      ),
    size: z.int().describe(`In bytes. ${UNLESS_SUPPRESSED}`),
    droppedAt: z.iso.datetime(),
    progress: z.object({ bytes: z.int(), total: z.int(), percent: z.number() }).optional().describe('While it loads'),
    members: z.array(memberSchema).optional().describe("An archive's members, which its record sums"),
    replaced: z
      .object({ checksum: z.string().nullable(), droppedAt: z.iso.datetime() })
      .optional()
      .describe('The earlier content under this name'),
    serving: z
      .object({
        name: z.string(),
        table: z.string().nullable(),
        rows: rowCountsSchema,
        checksum: z.string().nullable(),
        droppedAt: z.iso.datetime(),
      })
      .optional()
      .describe('The earlier version that stays in the results while this one loads, or after it was refused'),
  })
  .meta({ title: 'FileRecord' });

export const fileListSchema = z
  .object({ files: z.array(fileRecordSchema), total: z.int().describe('How many records pass the filters') })
  .meta({ title: 'FileList' });

export const rejectsSchema = z
  .object({
    rows: z.array(
      z.object({
        line: z.int(),
        column: z.string().nullable(),
        value: z.string(),
        reason: z.string(),
        member: z.string().optional(),
      }),
    ),
    total: z.int(),
  })
  .meta({ title: 'Rejects' });

export type FileStatus = (typeof FILE_STATUSES)[number];
export type RowCounts = z.infer<typeof rowCountsSchema>;
export type MemberRecord = z.infer<typeof memberSchema>;
export type FileRecord = z.infer<typeof fileRecordSchema>;
export type Rejects = z.infer<typeof rejectsSchema>;
