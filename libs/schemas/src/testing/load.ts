import { cleanChunk } from '@vitalstream/cleaning';
import { toRows } from '@vitalstream/columns';
import { Catalogue } from '@vitalstream/declarations';
import { type FileOptions, readMembers, standIn } from '@vitalstream/formats';
import { compileSpec } from '../compile/compile';
import { draftTable } from '../read-table';
import type { Schema } from '../schema';
import { encodeSpec, type TableSpec } from '../table-spec';
import { wonderHeaderOf } from '../wonder/header';

const catalogue = new Catalogue([], compileSpec);

/** Reads a text as a user's table, as the ingestor and a cleaner would. */
export async function load(
  text: string | Buffer,
  given: { schema?: Schema; options?: FileOptions; earlier?: TableSpec } = {},
) {
  const { schema, options = {}, earlier } = given;
  const bytes = Buffer.from(text);
  const file = { size: bytes.length, read: async (into: Uint8Array, at: number) => bytes.subarray(at).copy(into) };
  let spec!: TableSpec;
  const members = readMembers(file, 'own.csv', {
    tables: [
      standIn({ matches: (header) => !!wonderHeaderOf(header) }),
      standIn({ matches: () => true, anyHeader: true }),
    ],
    conventions: options,
    warn: () => {},
    async describe(source) {
      const draft = await draftTable(source, { name: 'own', schema }, { file: 'own.csv', options });
      const { table, notices } = draft.settle(earlier);
      spec = table;
      const fields = table.fields.map(({ name }) => name);
      return { table: catalogue.table(encodeSpec(table)).table, fields, records: draft.records, notices };
    },
  });
  for await (const { reading, body, notices } of members) {
    const chunk = Buffer.alloc(2 * bytes.length + 1000);
    let length = 0;
    for (let read; (read = await body.read(chunk.subarray(length))) > 0;) length += read;
    const { frame, tally } = cleanChunk(catalogue, reading, chunk.subarray(0, length));
    return {
      rows: toRows(frame),
      tally,
      spec,
      table: catalogue.table(encodeSpec(spec)).table,
      notices: JSON.stringify(notices),
    };
  }
  throw new Error('The text holds no table.');
}
