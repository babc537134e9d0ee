import { setImmediate as letOthersRun } from 'node:timers/promises';
import { findNotes } from '@vitalstream/cleaning';
import type { UnknownTable } from '@vitalstream/formats';
import { type Field, readRecords } from '@vitalstream/scanner';
import { cleanText } from '@vitalstream/values';
import { skipsOf } from '../compile/skips';
import { fieldsWithRoles } from '../role-fields';
import { type FieldSpec, isNumeric, type TableSpec } from '../table-spec';
import { FieldSurvey } from './field-survey';
import { roleNamedBy } from './roles';
import type { ValueTallies } from './value-tallies';

/** How much of a file is surveyed at least, whatever its schema states. */
const FIRST_BYTES = 2 ** 20;
/** How much of it is read for its counts alone. */
const TALLIED_BYTES = 8 * 2 ** 20;

export const pointIsCustom = ({ dialect }: UnknownTable) => dialect.kind === 'delimited' && dialect.separator === ',';

/** Whether the rest of the file could still change how a field is read. */
function isOpen(field: FieldSpec, survey: FieldSurvey, rows: UnknownTable, mayTakeRole: boolean): boolean {
  if (!field.stated) return mayTakeRole || !survey.isText;
  if (field.type === 'date')
    return !field.format && survey.dateOrder.matters && survey.dateOrder.finding() === 'unclear';
  if (!isNumeric(field.type) || field.decimalMark || field.categories) return false;
  const showsMark = survey.marks.votes['.'] + survey.marks.votes[','] > 0;
  // A late 1.000 among whole numbers is a thousand, unless the file's custom is the point.
  return !showsMark && (field.type === 'number' || !pointIsCustom(rows));
}

/** Marks the rows that won't count: notes, blank rows, strays and the schema's totals. Undefined if there are none. */
export function rowsSetAside(table: TableSpec, fields: Field[], length: number): Uint8Array | undefined {
  const { blank, notes } = findNotes(fields, length);
  const rows = [...blank, ...notes];
  for (const { field, marks } of skipsOf(table)) {
    const { texts, codes } = fields[table.fields.findIndex(({ name }) => name === field)];
    const isMarked = texts.map((text) => marks(cleanText(text)));
    for (let row = 0; row < length; row++) if (isMarked[codes[row]]) rows.push(row);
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
export async function surveyFields(
  table: TableSpec,
  rows: UnknownTable,
  tallies: readonly ValueTallies[],
): Promise<Map<string, FieldSurvey>> {
  const { count, population } = table.roles;
  const mayTakeRole = (field: FieldSpec) => fieldsWithRoles(table.roles).includes(field.name) || !!roleNamedBy(field);
  const surveys = table.fields.map(
    (field) => new FieldSurvey(field, field.type === 'integer' || field.name === (count ?? population)),
  );
  const requests = table.fields.map((_, place) => ({ index: rows.offset + place }));
  const byName = new Map(table.fields.map(({ name }, place) => [name, surveys[place]]));
  let open = [...table.fields.keys()];
  let bytes = 0;
  for await (const chunk of rows.chunks()) {
    const { fields, length } = readRecords(chunk, rows.dialect, requests);
    const aside = rowsSetAside(table, fields, length);
    for (const place of open)
      for (const text of textsIn(fields[place], length, aside)) surveys[place].add(cleanText(text));
    for (const ofCount of tallies) ofCount.add(fields, length, aside);
    if ((bytes += chunk.length) >= FIRST_BYTES) {
      open = open.filter((at) => isOpen(table.fields[at], surveys[at], rows, mayTakeRole(table.fields[at])));
      if (open.length === 0 && (tallies.length === 0 || bytes > TALLIED_BYTES)) return byName;
    }
    await letOthersRun();
  }
  for (const ofCount of tallies) ofCount.isWhole = true;
  return byName;
}
