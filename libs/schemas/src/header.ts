import { cleanText } from '@vitalstream/values';
import { columnName, columnNames } from './names';
import { fieldsWithRoles } from './role-fields';
import type { Schema } from './schema';
import type { TableSpec } from './table-spec';

/** Every heading that a schema names. A file needs them all to be of its table. */
export function headingsIn({ fields = [], primaryKey = [], vitalstream = {} }: Schema): string[] {
  const { roles = {}, totals = {}, aboutTheDeath = [], overlapping = [] } = vitalstream;
  const named = [fields.map(({ name }) => name), primaryKey, fieldsWithRoles(roles), Object.keys(totals)];
  return [...new Set([...named.flat(), ...aboutTheDeath, ...overlapping])];
}

/** A file's headings, and the names of their columns. */
export class Header {
  readonly headings: string[];
  readonly names: string[];
  private readonly places = new Map<string, number>();

  constructor(written: readonly string[]) {
    this.headings = written.map((heading) =>
      cleanText(cleanText(heading).replace(/^"(.*)"$/s, '$1')).replace(/\s+/g, ' '),
    );
    this.names = columnNames(this.headings);
    this.names.forEach((name, place) => this.places.set(name, place));
  }

  /** The column that a schema means: the one with exactly this heading, or else with the name that it makes. */
  nameOf(heading: string): string | undefined {
    const exact = this.headings.indexOf(heading);
    return this.names[exact < 0 ? (this.places.get(columnName(heading)) ?? -1) : exact];
  }

  /** The headings that a schema names, and this header lacks. */
  lacks(schema: Schema): string[] {
    return headingsIn(schema).filter((heading) => this.nameOf(heading) === undefined);
  }

  /** Compares it with a table's fields, in any order. Columns without a heading, such as row numbers, don't count. */
  against({ fields }: TableSpec): { shared: number; lacking: string[]; added: string[] } {
    const theirs = new Set(fields.flatMap(({ heading, name }) => (heading ? name : [])));
    const lacking = [...theirs].filter((name) => !this.places.has(name));
    const added = this.names.filter((name, place) => this.headings[place] && !theirs.has(name));
    return { shared: theirs.size - lacking.length, lacking, added };
  }
}
