import { Header, headingsIn } from './header';
import { renameRoles } from './role-fields';
import { type Category, DATE_TYPES, type Schema, type SchemaField, valueOf } from './schema';
import { type FieldSpec, type FieldType, hashOf, type TableSpec } from './table-spec';

export const editionOf = (schema: Schema) => hashOf(JSON.stringify(schema));

function typeOf({ type, categories }: SchemaField): FieldType | undefined {
  if (type === undefined || type === 'any') return categories && 'text';
  if (type === 'integer' || type === 'year') return 'integer';
  if (type === 'number' || type === 'boolean') return type;
  return DATE_TYPES.some((each) => each === type) ? 'date' : 'text';
}

function formatOf(field: SchemaField): string | undefined {
  if (typeOf(field) !== 'date') return undefined;
  if (field.format?.includes('%')) return field.format;
  return field.type === 'yearmonth' ? '%Y-%m' : undefined;
}

function statedField(field: FieldSpec, listed: SchemaField, { missingValues }: Schema): FieldSpec {
  const { title, description, trueValues, falseValues, decimalChar, groupChar } = listed;
  const type = typeOf(listed);
  const categories = listed.categories?.map((entry): Category => {
    const value = type === 'integer' ? Number(valueOf(entry)) : String(valueOf(entry));
    return typeof entry === 'object' && entry.label ? [value, entry.label] : [value];
  });
  const stated: Partial<FieldSpec> = {
    type,
    stated: type && true,
    title,
    description,
    missing: (listed.missingValues ?? missingValues)?.map((entry) => String(valueOf(entry))),
    categories,
    trueValues,
    falseValues,
    format: formatOf(listed),
    decimalMark: decimalChar ?? (groupChar === '.' ? ',' : groupChar === ',' ? '.' : undefined),
  };
  return { ...field, ...defined(stated) };
}

/** Without the properties that are undefined, so that spreading it overwrites nothing with them. */
function defined<Properties extends object>(properties: Properties): Partial<Properties> {
  return Object.fromEntries(
    Object.entries(properties).filter(([, value]) => value !== undefined),
  ) as Partial<Properties>;
}

/** A table of which only the header is known. */
export function bareSpec(name: string, header: Header): TableSpec {
  const fields = header.names.map((name, at): FieldSpec => ({ name, heading: header.headings[at], type: 'empty' }));
  return { name, fields, roles: {} };
}

/** Lays what a schema states over a table, whose header has every field that the schema names. */
export function applySchema(table: TableSpec, header: Header, schema: Schema): TableSpec {
  const nameOf = (heading: string) => header.nameOf(heading) as string;
  const { title, description, primaryKey, vitalstream = {} } = schema;
  const { source, place, roles = {}, population, totals = {}, aboutTheDeath, overlapping } = vitalstream;
  const listed = new Map(schema.fields?.map((field) => [nameOf(field.name), field]));
  return {
    ...table,
    ...defined({
      title,
      description,
      source,
      place,
      population,
      key: primaryKey ? [primaryKey].flat().map(nameOf) : undefined,
      aboutTheDeath: aboutTheDeath?.map(nameOf),
      overlapping: overlapping?.map(nameOf),
    }),
    edition: editionOf(schema),
    fields: table.fields.map((field) => statedField(field, listed.get(field.name) ?? { name: field.name }, schema)),
    roles: { ...table.roles, ...renameRoles(roles, nameOf) },
    totals: [
      ...(table.totals ?? []),
      ...Object.entries(totals).map(([field, values]): [string, string[]] => [nameOf(field), values.map(String)]),
    ],
  };
}

/** The table of a schema that no file has filled yet. */
export function specOfSchema(name: string, schema: Schema): TableSpec {
  const known = new Header(headingsIn(schema));
  return applySchema(bareSpec(name, known), known, schema);
}
