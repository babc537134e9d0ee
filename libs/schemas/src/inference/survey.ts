import { setImmediate as letOthersRun } from 'node:timers/promises';
import { findNotes } from '@vitalstream/cleaning';
import type { UnknownTable } from '@vitalstream/formats';
import { type Field, readRecords } from '@vitalstream/scanner';
import { cleanText } from '@vitalstream/values';
import { totalsTest } from '../compile/compile';
import { fieldsWithRoles } from '../role-fields';
import type { FieldSpec, TableSpec } from '../table-spec';
import { FieldSurvey } from './field-survey';
import { ROLE_HEADINGS } from './roles';

/** How much of a file is surveyed at least, whatever its schema states. */
const FIRST_BYTES = 2 ** 20;

export const pointIsCustom = ({ dialect }: UnknownTable) => dialect.kind === 'delimited' && dialect.separator === ',';

/** Whether the rest of the file could still change how a field is read. */
function isOpen(field: FieldSpec, survey: FieldSurvey, rows: UnknownTable, mayTakeRole: boolean): boolean {
  if (!field.stated) return mayTakeRole || !survey.isText;
  if (field.type === 'date')
    return !field.format && survey.dateOrder.matters && survey.dateOrder.finding() === 'unclear';
  const showsMark = survey.marks.votes['.'] + survey.marks.votes[','] > 0;
  return field.type === 'number' && !field.decimalMark && !showsMark && !pointIsCustom(rows);
}

/** Marks the rows that won't count: notes, blank rows and the schema's totals. Undefined if there are none. */
function rowsSetAside(table: TableSpec, fields: Field[], length: number): Uint8Array | undefined {
  const { blank, notes } = findNotes(fields, length);
  const rows = [...blank, ...notes];
  for (const total of table.totals ?? []) {
    const { texts, codes } = fields[table.fields.findIndex(({ name }) => name === total[0])];
    const isTotal = totalsTest({ ...table, totals: [total] });
    const areTotals = texts.map((text) => isTotal([cleanText(text)]));
    for (let row = 0; row < length; row++) if (areTotals[codes[row]]) rows.push(row);
  }
  if (rows.length === 0) return undefined;
  const aside = new Uint8Array(length);
  for (const row of rows) aside[row] = 1;
  return aside;
}

function textsIn({ texts, codes }: Field, length: number, aside?: Uint8Array): string[] {
  if (!aside) return texts;
  const used = new Uint8Array(texts.length);
  for (let row = 0; row < length; row++) if (!aside[row]) used[codes[row]] = 1;
  return texts.filter((_, code) => used[code]);
}

/** Reads a file for as long as it can show anything that the table's schema leaves open: without one, to its end. */
export async function surveyFields(table: TableSpec, rows: UnknownTable): Promise<Map<string, FieldSurvey>> {
  const { count, population } = table.roles;
  const withRoles = new Set([...fieldsWithRoles(table.roles), ...ROLE_HEADINGS.keys()]);
  const surveys = table.fields.map(
    (field) => new FieldSurvey(field, field.type === 'integer' || field.name === (count ?? population)),
  );
  const requests = table.fields.map((_, place) => ({ index: rows.offset + place }));
  let open = [...table.fields.keys()];
  let bytes = 0;
  for await (const chunk of rows.chunks()) {
    const { fields, length } = readRecords(chunk, rows.dialect, requests);
    const aside = rowsSetAside(table, fields, length);
    for (const place of open)
      for (const text of textsIn(fields[place], length, aside)) surveys[place].add(cleanText(text));
    if ((bytes += chunk.length) >= FIRST_BYTES) {
      open = open.filter((at) => isOpen(table.fields[at], surveys[at], rows, withRoles.has(table.fields[at].name)));
      if (open.length === 0) break;
    }
    await letOthersRun();
  }
  return new Map(table.fields.map(({ name }, place) => [name, surveys[place]]));
}
