import { TABLE_LIMITS } from './limits';

const ACCENTS = /[\u0300-\u036f]/g;
const WORDS = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;

/** A heading in lower case, without accents, with `_` between its words. It is empty if the heading has no word. */
export function columnName(heading: string, length: number = TABLE_LIMITS.columnNameLength): string {
  const words = heading.normalize('NFKD').toLowerCase().replace(ACCENTS, '').normalize('NFC').match(WORDS) ?? [];
  return [...words.join('_')].slice(0, length).join('').replace(/_$/, '');
}

/** `name`, `name_2`, `name_3` and so on, without end. */
export function* numbered(name: string): Generator<string, never> {
  yield name;
  for (let number = 2; ; number++) yield `${name}_${number}`;
}

export function freeName(name: string, isTaken: (name: string) => boolean): string {
  const names = numbered(name);
  for (;;) {
    const { value } = names.next();
    if (!isTaken(value)) return value;
  }
}

/** A name for each heading. An empty one is named for its place, and a repeated one gets a number. */
export function columnNames(header: readonly string[]): string[] {
  const own = header.map((heading) => columnName(heading));
  const written = new Set(own);
  const given = new Set<string>();
  return own.map((name, place) => {
    const isTaken = (each: string) => given.has(each) || (each !== name && written.has(each));
    const free = freeName(name || `column_${place + 1}`, isTaken);
    given.add(free);
    return free;
  });
}

/** Leaves room for the number that a taken name gets. */
const tableName = (text: string) => columnName(text, TABLE_LIMITS.tableNameLength - 5) || 'table';

/** The name that a file suggests for its table: its own, without folders and extensions. */
export function tableNameOf(path: string): string {
  const file = path.slice(path.lastIndexOf('/') + 1);
  return tableName(file.replace(/\.(?:gz|zip)$/i, '').replace(/\.[a-z][a-z\d]*$/i, ''));
}

/** Why a user's table can't have this name, whatever other tables there are. */
export function faultOfTableName(name: string): string | undefined {
  const written = name.replaceAll('-', '_');
  if (name && name.length <= TABLE_LIMITS.tableNameLength && columnName(written) === written) return undefined;
  return `A table's name has up to ${TABLE_LIMITS.tableNameLength} lower-case letters and digits, with _ or - between words, such as ${tableName(name)}.`;
}

const SCHEMA_FILE = /(?:^|\/)([^/]+)\.schema\.(?:ya?ml|json)$/i;

/** The table that a file such as `county.schema.yaml` describes; undefined for any other file. */
export const tableOfSchemaFile = (path: string): string | undefined => SCHEMA_FILE.exec(path)?.[1];
