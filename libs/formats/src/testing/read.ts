import { fieldOfKey } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { cutChunks, readRecords } from '@vitalstream/scanner';
import type { Conventions } from '@vitalstream/values';
import { inMemory } from '../bytes';
import { readMembers } from '../read-members';
import type { Member, RandomAccess } from '../types';
import { TABLES } from './tables';

type Content = string | Uint8Array | RandomAccess;

async function readMember({ name, reading, firstLine, body, checksum }: Member) {
  const { dialect, fields } = reading;
  const isNumbered = dialect.kind === 'delimited' && dialect.numbered;
  const firstNames = Object.entries(fields).flatMap(([key, place]) => (fieldOfKey(key).layout ? [] : place));
  const rows: string[][] = [];
  const lines: number[] = [];
  const brokenLines: number[] = [];
  let line = isNumbered ? 0 : firstLine;
  for await (const chunk of cutChunks(body, dialect, 2 ** 20, (bytes) => new Uint8Array(bytes))) {
    const records = readRecords(chunk, dialect, firstNames);
    for (let row = 0; row < records.length; row++) {
      rows.push(records.fields.map(({ texts, codes }) => texts[codes[row]]));
      lines.push(line + records.lineOf(row));
    }
    brokenLines.push(...records.broken.map((broken) => line + broken.line));
    if (!isNumbered) line += records.lines;
  }
  return { name, ...reading, rows, lines, brokenLines, checksum: checksum() };
}

/** Reads a file as the ingestor and the cleaner do. A row's texts are in the order of its layout's fields. */
export async function read(content: Content, conventions: Conventions = {}) {
  const file = typeof content === 'object' && 'read' in content ? content : inMemory(Buffer.from(content));
  const warnings: string[] = [];
  const members = [];
  const options = { tables: TABLES, conventions, warn: (message: string) => void warnings.push(message) };
  for await (const member of readMembers(file, 'file.csv', options)) members.push(await readMember(member));
  return { ...members[0], members, warnings };
}

/** What a file reads as, or undefined if it is refused. Any other error fails the test. */
export function readUnlessRefused(content: Content) {
  return read(content).catch((error: unknown) => {
    if (error instanceof Refusal) return undefined;
    throw error;
  });
}

export async function refusalOf(content: Content): Promise<string> {
  const outcome = await read(content).catch((error: unknown) => error);
  if (outcome instanceof Refusal) return outcome.message;
  throw new Error('The file was not refused.', { cause: outcome });
}
