import { fieldOfKey, isPopulation } from '@vitalstream/declarations';
import { readRecords } from '@vitalstream/scanner';
import { cleanText, isMissing, normalise, parseNumber } from '@vitalstream/values';
import { type FoundTable, quoted } from './found';

/** Headings under which a file says which part of the people, or what multiple of them, a row is about. */
const NARROWING =
  /^(?:(?:single|bridged)?race\d*|ethnicity|(?:hispanic)?origin|sex|gender|age|agegroups?|state|county|unitmult(?:iplier)?|units?)$/;
const EVERYBODY = /^(?:total.*|all.*|both.*|any|t|0|999|us|usa|unitedstates|persons|people|number|units?)$/;

/** A column of the file, with its text in each row that the table would keep. */
interface FileColumn {
  heading: string;
  /** The layout's field, if the column is read. */
  field?: string;
  texts: string[];
}

function columnsOf({ layout, fields, dialect }: FoundTable, header: readonly string[], body: Uint8Array): FileColumn[] {
  const records = readRecords(
    body,
    dialect,
    header.map((_, index) => ({ index })),
  );
  const fieldAt = new Map(
    Object.entries(fields).map(([key, place]) => ['index' in place && place.index, fieldOfKey(key).field]),
  );
  const columns = records.fields.map(({ texts, codes }, index) => {
    const cleaned = texts.map(cleanText);
    return {
      heading: header[index].trim(),
      field: fieldAt.get(index),
      texts: Array.from(codes, (code) => cleaned[code]),
    };
  });
  const { scope } = layout;
  const deciding = scope?.from.map((name) => columns.find(({ field }) => field === name)) ?? [];
  const isKept = Array.from(
    { length: records.length },
    (_, row) => !scope?.whySkipped?.(deciding.map((column) => column?.texts[row])),
  );
  return columns.map((column) => ({ ...column, texts: column.texts.filter((_, row) => isKept[row]) }));
}

/** The pairs of a row and the first row of its key, where their figures differ. */
function conflictsOf(columns: readonly FileColumn[], key: readonly string[]): [first: number, row: number][] {
  const keys = columns.filter(({ field = '' }) => key.includes(field));
  const figures = columns.filter(({ field }) => field !== undefined && !key.includes(field));
  const firstRows = new Map<string, number>();
  return columns[0].texts.flatMap((_, row): [number, number][] => {
    const parts = keys.map(({ texts }) => texts[row]);
    if (parts.every(isMissing)) return [];
    const first = firstRows.get(parts.join('\n')) ?? row;
    firstRows.set(parts.join('\n'), first);
    return figures.some(({ texts }) => texts[row] !== texts[first]) ? [[first, row]] : [];
  });
}

/** Of the columns that tell such rows apart, a category is likelier the cause than a figure: it has words, and few. */
function finerColumn(unread: readonly FileColumn[], conflicts: readonly [number, number][]): FileColumn | undefined {
  const rank = ({ heading, texts }: FileColumn) => {
    const isCategory =
      NARROWING.test(normalise(heading)) || texts.some((text) => !isMissing(text) && parseNumber(text) === undefined);
    return new Set(texts).size + (isCategory ? 0 : texts.length);
  };
  return unread
    .filter(({ texts }) => conflicts.some(([first, row]) => texts[first] !== texts[row]))
    .sort((a, b) => rank(a) - rank(b))[0];
}

/** Why a file cannot be a population, if a column that is not read divides its people further. `body` is its start. */
export function explainFinerPopulation(found: FoundTable, body: Uint8Array): string | undefined {
  const { table, layout, dialect } = found;
  const key = layout.reshape ? layout.rowKey : table.key?.flatMap((name) => layout.columns?.[name]?.from ?? name);
  if (!isPopulation(table) || !key || dialect.kind !== 'delimited') return undefined;
  const read = new Set(Object.values(found.fields).map((place) => 'index' in place && place.index));
  if (dialect.header.every((heading, index) => heading === '' || read.has(index))) return undefined;
  const columns = columnsOf(found, dialect.header, body);
  const unread = columns.filter(({ field, heading }) => field === undefined && heading !== '');
  // The Census Bureau's own layouts have such headings beside the ones that are read, as STATE stands beside NAME.
  const narrows = ({ heading, texts }: FileColumn) =>
    !layout.reshape &&
    NARROWING.test(normalise(heading)) &&
    texts.some((text) => !isMissing(text) && !EVERYBODY.test(normalise(text)));
  const finer = finerColumn(unread, conflictsOf(columns, key)) ?? unread.find(narrows);
  return (
    finer &&
    `The table ${table.name} has one population for each ${(table.key ?? key).join(', ')}, but in this file it also depends on the column ${quoted(finer.heading)}. ` +
      'Keep only the rows of whole populations, without that column, or load the file as a table of your own with table=NAME.'
  );
}
