import type { Notice } from '@vitalstream/cleaning';
import { Refusal } from '@vitalstream/errors';
import type { FileOptions, UnknownTable } from '@vitalstream/formats';
import { grouped } from '@vitalstream/values';
import { applySchema, bareSpec } from './apply-schema';
import { objectionToJoining } from './claims';
import { Header } from './header';
import { infer } from './inference/infer';
import { namedTotalCautions } from './inference/named-totals';
import { repeatedIdCautions } from './inference/repeated-ids';
import { runningTotalCautions } from './inference/running-totals';
import { findStrays } from './inference/strays';
import { pointIsCustom, surveyFields } from './inference/survey';
import { talliesFor } from './inference/value-tallies';
import { TABLE_LIMITS } from './limits';
import type { Schema } from './schema';
import type { TableSpec } from './table-spec';
import { convertExport } from './wonder/convert';
import { wonderHeaderOf } from './wonder/header';

/** A file that belongs in another table than the one that was named. */
export class Misfit extends Refusal {
  constructor(message: string, example?: string) {
    super(message, 'other-table', example);
  }
}

/** A file that has been looked through. */
export interface Draft {
  /** In place of the file's rows, where they had to be converted. */
  records?: Buffer;
  /** Its spec, given what the table's other files made of the table. This is quick, and may be asked again. */
  settle(earlier?: TableSpec): { table: TableSpec; notices: Notice[] };
}

function under(schema: Schema | undefined, table: TableSpec, header: Header): TableSpec {
  if (!schema) return table;
  const lacking = header.lacks(schema);
  if (lacking.length === 0) return applySchema(table, header, schema);
  throw new Misfit(`It lacks columns that the schema of ${table.name} names.`, `They are: ${lacking.join(', ')}.`);
}

function checkJoining(table: TableSpec, header: Header, earlier?: TableSpec, schema?: Schema): void {
  const objection = earlier && objectionToJoining(table, header, earlier, schema);
  if (objection) throw new Misfit(objection);
}

function withYear({ table, notices }: ReturnType<Draft['settle']>, year?: number): ReturnType<Draft['settle']> {
  if (year === undefined) return { table, notices };
  if (!table.roles.year && !table.roles.date) return { table: { ...table, year }, notices };
  return { table, notices: [...notices, { text: `Its rows have years of their own, so year=${year} was not used.` }] };
}

function noticeOfColumns(header: Header, earlier?: TableSpec): Notice[] {
  const { lacking = [], added = [] } = earlier ? header.against(earlier) : {};
  if (lacking.length + added.length === 0) return [];
  const text =
    "Its columns differ from those of the table's other files. A column is missing in the rows of a file that lacks it.";
  return [{ text, example: `They differ in: ${[...lacking, ...added].slice(0, 20).join(', ')}.` }];
}

/** Works out how to read a file as the table `name`: an export of CDC WONDER by its own rules, any other by inference. */
export async function draftTable(
  source: UnknownTable,
  { name, schema }: { name: string; schema?: Schema },
  { file, options }: { file: string; options: FileOptions },
): Promise<Draft> {
  if (source.header.length > TABLE_LIMITS.columns)
    throw new Refusal(
      `It has more than ${grouped(TABLE_LIMITS.columns)} columns, which is the limit for a table of your own. Leave out unused ones.`,
      'over-limit',
    );
  const wonder = wonderHeaderOf(source.header);
  if (wonder) {
    const { table: converted, records } = await convertExport(source, wonder);
    const header = new Header(converted.fields.map(({ name }) => name));
    const table = under(schema, { name, ...converted }, header);
    return {
      records,
      settle(earlier) {
        checkJoining(table, header, earlier);
        return withYear({ table, notices: [] }, options.year);
      },
    };
  }
  const header = new Header(source.header);
  const described = under(schema, bareSpec(name, header), header);
  const strays = await findStrays(described, source);
  const stated = strays.length > 0 ? { ...described, strays } : described;
  const tallies = talliesFor(stated, pointIsCustom(source) ? '.' : undefined);
  const surveys = await surveyFields(stated, source, tallies);
  const cautions = [
    // The same rows are totals in every column.
    ...(tallies.map(namedTotalCautions).find((found) => found.length > 0) ?? []),
    ...tallies.flatMap(runningTotalCautions),
    ...(await repeatedIdCautions(stated, source)),
  ];
  return {
    settle(earlier) {
      checkJoining(stated, header, earlier, schema);
      const evidence = { file, surveys, cautions, conventions: options, pointIsCustom: pointIsCustom(source), earlier };
      const { table, notices } = infer(stated, evidence);
      return withYear({ table, notices: [...notices, ...noticeOfColumns(header, earlier)] }, options.year);
    },
  };
}
