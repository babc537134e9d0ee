import { coded, type Frame, fromRows, keep, trim } from '@vitalstream/columns';
import type { Catalogue, Derivation, Layout, SourceRow } from '@vitalstream/declarations';
import type { Reading } from '@vitalstream/formats';
import { type Field, readRecords, type SlotsRequest } from '@vitalstream/scanner';
import { cleanText, conventionsOfColumn } from '@vitalstream/values';
import { noteDisagreements } from './disagreements';
import { distinctTexts } from './distinct-texts';
import { Fates, shorten } from './fates';
import { setFootersAside } from './footers';
import { checkDistinct } from './limits';
import { Memo } from './memo';
import { findNotes } from './notes';
import { type Plan, planOf } from './plan';
import { readCoded, type ReadColumn, readIds, readPlain } from './read-column';
import { readList } from './read-list';
import { lengthened, spreadCells } from './spread';
import type { Reject, Tally } from './tally';

export interface CleanedChunk {
  /** The accepted rows. It may share memory with the scanner, and holds only until the next chunk is cleaned. */
  frame: Frame;
  tally: Tally;
  rejects: Reject[];
}

export interface Chunk {
  plan: Plan;
  reading: Reading;
  fields: Map<string, Field>;
  /** For each list column, its fields as one. */
  lists: Map<string, Field>;
  length: number;
  fates: Fates;
}

function memoNameFor({ reading, fields }: Chunk, column: string, { from }: Derivation): string {
  const present = from.filter((name) => fields.has(name));
  return JSON.stringify([reading.spec?.hash ?? reading.table, reading.layout, reading.conventions, column, present]);
}

/** The fields that are used, each with whether only a plain column reads it, so that it can be scanned as numbers. */
function wantedFields({ table, layout, derivations, scope }: Plan, reading: Reading): Map<string, boolean> {
  if (layout.reshape || layout.spread) return new Map(Object.keys(reading.fields).map((field) => [field, false]));
  const wanted = new Map(scope?.from.map((field) => [field, false]));
  for (const [name, { from, read }] of derivations) {
    if (table.columns[name].list) continue;
    const isPlain = table.columns[name].plain === true && from.length === 1 && !read;
    for (const field of from) wanted.set(field, isPlain && (wanted.get(field) ?? true));
  }
  return new Map([...wanted].filter(([field]) => Object.hasOwn(reading.fields, field)));
}

/** The places of each list column's fields. */
function wantedLists({ table, layout, derivations }: Plan, { fields }: Reading): [string, SlotsRequest][] {
  if (layout.reshape) return [];
  return [...derivations]
    .filter(([name]) => table.columns[name].list)
    .map(([name, { from }]) => [
      name,
      { slots: from.filter((field) => Object.hasOwn(fields, field)).map((field) => fields[field]) },
    ]);
}

function skipOutOfScope({ plan, fields, length, fates }: Chunk): void {
  const { scope } = plan;
  if (!scope) return;
  const { keys, codes, textsOf } = distinctTexts(
    scope.from.map((name) => fields.get(name)),
    length,
  );
  const reasons = keys.map((_, code) => scope.whySkipped(textsOf(code)));
  if (!reasons.some(Boolean)) return;
  for (let row = 0; row < length; row++) if (reasons[codes[row]]) fates.skip(row, reasons[codes[row]]);
}

function readColumn(chunk: Chunk, name: string, derivation: Derivation, read: Map<string, ReadColumn>): ReadColumn {
  const conventions = conventionsOfColumn(name, chunk.reading.conventions);
  const column = chunk.plan.table.columns[name];
  const list = chunk.lists.get(name);
  if (list) {
    const included = derivation.including === undefined ? undefined : read.get(derivation.including);
    const memoName = memoNameFor(chunk, name, derivation);
    return readList(column, derivation, list, { conventions, memoName, first: included && coded(included.vector) });
  }
  const fields = derivation.from.map((field) => chunk.fields.get(field));
  if (fields[0]?.numbers) return readPlain(column, fields[0], fields[0].numbers, conventions);
  const ids = readIds(column, derivation, fields[0]);
  if (ids) return ids;
  return readCoded(column, derivation, fields, {
    length: chunk.length,
    conventions,
    memo: Memo.named(memoNameFor(chunk, name, derivation)),
  });
}

/** Where a file has its table's key, a total or a note is rejected for lacking it. */
function screenKeylessRows({ plan, fields, length, fates }: Chunk): void {
  const { key } = plan.table;
  if (key?.every((name) => !plan.derivations.has(name))) setFootersAside([...fields.values()], length, key[0], fates);
}

function setNotesAside({ plan, reading, fields, length, fates }: Chunk): void {
  if (!plan.layout.mayHoldNotes) return;
  const indexOf = (name: string) => (reading.fields[name] as { index: number }).index;
  const inOrder = [...fields].sort(([a], [b]) => indexOf(a) - indexOf(b)).map(([, field]) => field);
  const { blank, notes } = findNotes(inOrder, length);
  for (const row of blank) fates.ignore(row);
  for (const row of notes) fates.skip(row, 'it is a note');
}

function rejectUnusable({ plan, fates }: Chunk, name: string, { unusable, missing, textAt }: ReadColumn): void {
  const { required, strict } = plan.table.columns[name];
  const expects = plan.derivations.get(name)?.expects ?? plan.table.columns[name].expects;
  if (required || strict) {
    for (const row of unusable) fates.reject(row, name, textAt(row), `${name} is unusable: expected ${expects}`);
  }
  if (required && !plan.layout.optional?.includes(name)) {
    for (const row of missing) fates.reject(row, name, textAt(row), `${name} is missing`);
  }
}

function noteFindings({ plan, fates }: Chunk, name: string, column: ReadColumn): void {
  for (const kind of ['unusable', 'implausible'] as const) {
    const rows = column[kind].filter((row) => fates.accepted[row] === 1);
    if (rows.length === 0) continue;
    const expects = plan.derivations.get(name)?.expects;
    fates.tally[kind][name] = {
      count: rows.length,
      example: shorten(column.textAt(rows[0])),
      ...(expects && { expects }),
    };
  }
}

function readColumns(chunk: Chunk): Frame {
  const { plan, length, fates } = chunk;
  setNotesAside(chunk);
  skipOutOfScope(chunk);
  screenKeylessRows(chunk);
  const read = new Map<string, ReadColumn>();
  // A list may include another column, so lists come last.
  const derivations = [...plan.derivations].sort(([a], [b]) => Number(chunk.lists.has(a)) - Number(chunk.lists.has(b)));
  for (const [name, derivation] of derivations) read.set(name, readColumn(chunk, name, derivation, read));
  const columns = [...read];
  for (const [name, column] of columns) rejectUnusable(chunk, name, column);
  const cells = plan.layout.spread && spreadCells(chunk, plan.layout.spread);
  for (const [name, column] of columns) noteFindings(chunk, name, column);
  noteDisagreements(chunk);
  const frame = { length, columns: Object.fromEntries(columns.map(([name, { vector }]) => [name, vector])) };
  if (cells) return lengthened(frame, cells);
  return fates.tally.accepted === length ? frame : trim(keep(frame, fates.accepted));
}

function reshapeRows({ plan, reading, fields, length, fates }: Chunk, reshape: NonNullable<Layout['reshape']>): Frame {
  const sourceRows = Array.from({ length }, (_, row): SourceRow => {
    const texts = Object.fromEntries(
      [...fields].map(([name, field]) => [name, cleanText(field.texts[field.codes[row]])]),
    );
    return {
      fields: texts,
      skip: (reason) => fates.skip(row, reason),
      reject: (field, reason) => fates.reject(row, field, texts[field] ?? '', reason),
    };
  });
  const rows = reshape(sourceRows, reading.conventions);
  return fromRows(
    rows,
    Object.keys(plan.table.columns).filter((name) => rows.some((row) => name in row)),
  );
}

/** Turns whole records into typed columns, and accounts for every one of them. */
export function cleanChunk(catalogue: Catalogue, reading: Reading, bytes: Uint8Array): CleanedChunk {
  const plan = planOf(catalogue, reading);
  const wanted = [...wantedFields(plan, reading)];
  const listed = wantedLists(plan, reading);
  const records = readRecords(bytes, reading.dialect, [
    ...wanted.map(([field, numeric]) => ({ ...reading.fields[field], numeric })),
    ...listed.map(([, slots]) => slots),
  ]);
  const lists = new Map(listed.map(([name], at) => [name, records.fields[wanted.length + at]]));
  const fields = new Map(wanted.map(([field], at) => [field, records.fields[at]]));
  const fates = new Fates(records);
  const chunk: Chunk = { plan, reading, fields, lists, length: records.length, fates };
  const frame = plan.layout.reshape ? reshapeRows(chunk, plan.layout.reshape) : readColumns(chunk);
  checkDistinct(plan.table, frame);
  fates.tally.stored = frame.length;
  return { frame, tally: fates.tally, rejects: fates.rejects.sort((a, b) => a.line - b.line) };
}
