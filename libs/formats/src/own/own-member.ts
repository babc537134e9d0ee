import { Blake3Hasher } from '@napi-rs/blake-hash';
import type { Layout, Table } from '@vitalstream/declarations';
import { bufferOver, type ByteSource, cutChunks, readRecords } from '@vitalstream/scanner';
import { inMemory, piecesOf, prepend, rangeOf, take } from '../bytes';
import { isDocumentation } from '../containers/names';
import { convertedTable } from '../converted/rows';
import type { FoundTable, PassedOver } from '../found';
import { LIMITS } from '../limits';
import { CodePageSurvey } from '../text/code-page';
import type { Member, ReadOptions } from '../types';

const CHUNK_BYTES = 2 ** 19;

/** Stands for users' tables among those that a header is compared with, as only the file can show their columns. */
export function standIn(claim: NonNullable<Layout['claim']>): Table {
  const layout: Layout = { id: '', title: '', fields: {}, requires: [], claim };
  return { name: '', title: '', description: '', revision: 0, columns: {}, layouts: [layout] };
}

/** Has a user's table made for a find that a stand-in claimed, and then lets `read` take it like any other. */
export async function ownMemberOf(
  found: FoundTable,
  readAgain: () => Promise<ByteSource>,
  describe: NonNullable<ReadOptions['describe']>,
  read: (found: FoundTable) => Promise<Member | PassedOver>,
): Promise<Member | PassedOver> {
  const { path, dialect, firstLine } = found;
  if (dialect.kind !== 'delimited') throw new Error('Only a header can be claimed.');
  const offset = dialect.numbered ? 1 : 0;
  const header = dialect.header.slice(offset);
  if (path && found.layout.claim?.anyHeader && (isDocumentation(path) || header.length < 2))
    return { path, why: 'It looks like documentation. If it is a table, drop it by itself.' };
  const start = await take(found.body, LIMITS.headBytes);
  const isAll = start.length < LIMITS.headBytes;
  const { length, broken } = isAll ? readRecords(start, dialect, []) : { length: 1, broken: [] };
  if (length + broken.length === 0)
    return { path, isEmpty: true, why: 'It has a header, but is empty below it. Export it again, with its rows.' };

  // Inference reads far into the file, and so meets accents that its start lacks.
  const codePage = new CodePageSurvey();
  async function* chunks() {
    const body = isAll ? rangeOf(inMemory(start)) : await readAgain();
    for await (const chunk of cutChunks(body, dialect, CHUNK_BYTES, (bytes) => new Uint8Array(bytes))) {
      if (!isAll && !codePage.hasWords) codePage.add(chunk);
      yield chunk;
    }
  }
  const described = await describe({ path, header, dialect, offset, firstLine, chunks });
  if ('why' in described) return { path, why: described.why, nearness: header.length };
  const { table, records, notices } = described;
  const [layout] = table.layouts;
  const matchFrom = (first: number) => {
    const fields = described.fields.map((field, place) => [field, { index: first + place }] as const);
    return { table, layout, fields: Object.fromEntries(fields) };
  };
  const body = prepend(start, found.body);
  if (!records) {
    const member = await read({ ...found, ...matchFrom(offset), body, codePage: await codePage.finding() });
    return 'why' in member ? member : { ...member, notices: [...(notices ?? []), ...(member.notices ?? [])] };
  }
  // The checksum is that of the file, and not of what it was converted to.
  const hasher = new Blake3Hasher().update(bufferOver(found.above));
  for await (const piece of piecesOf(body)) hasher.update(piece);
  const member = await read(
    convertedTable(path, matchFrom(0), { header: described.fields, numbered: true }, rangeOf(inMemory(records))),
  );
  return 'why' in member ? member : { ...member, notices, checksum: () => hasher.digest('hex') };
}
