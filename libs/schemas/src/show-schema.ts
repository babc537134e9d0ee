import { renameRoles } from './role-fields';
import type { Schema, SchemaField } from './schema';
import type { FieldSpec, TableSpec } from './table-spec';

const TYPES = {
  text: 'string',
  empty: 'any',
  integer: 'integer',
  number: 'number',
  boolean: 'boolean',
  date: 'date',
} as const;

/** How a schema names a field: by its heading, unless that is empty or repeated. */
export function headingOf({ fields }: TableSpec, field: FieldSpec): string {
  return field.heading && fields.find(({ heading }) => heading === field.heading) === field
    ? field.heading
    : field.name;
}

export const schemaTypeOf = ({ type }: FieldSpec) => TYPES[type];

/** What was inferred, as a schema that reads the same files in the same way. */
export function schemaOf(table: TableSpec): Schema {
  const stored = table.fields.filter(({ unstored }) => !unstored);
  const headings = new Map(stored.map((field) => [field.name, headingOf(table, field)]));
  const named = (name: string) => headings.get(name) ?? name;
  const fields = stored.map((field): SchemaField => ({
    name: named(field.name),
    type: schemaTypeOf(field),
    missingValues: field.missing,
    categories: field.categories?.map(([value, label]) => ({ value, label })),
  }));
  return {
    title: table.title,
    description: table.description,
    fields,
    vitalstream: {
      source: table.source,
      place: table.place,
      roles: renameRoles(table.roles, named),
      aboutTheDeath: table.aboutTheDeath?.map(named),
      overlapping: table.overlapping?.map(named),
    },
  };
}
