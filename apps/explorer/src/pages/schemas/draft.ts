import type { SchemaFields } from '@vitalstream/contract';

type Field = SchemaFields['fields'][number];
type RoleValue = string | string[] | { field: string } | null;

interface SchemaField {
  name: string;
  type?: string;
  format?: string;
  categories?: (string | number | { value: string | number; label?: string })[];
  missingValues?: unknown[];
}

/** The parts of a schema that the form sets. It passes the others on unchanged. */
export interface Schema {
  title?: string;
  description?: string;
  fields?: SchemaField[];
  vitalstream?: { source?: string; place?: string; population?: string; roles?: Record<string, RoleValue | undefined> };
}

export const ROLES = {
  date: 'Date of death',
  year: 'Year',
  month: 'Month',
  week: 'Week',
  sex: 'Sex',
  age: 'Age',
  cause: 'Underlying cause (ICD-10)',
  any_cause: 'Listed causes (ICD-10)',
  count: 'Number of deaths',
  population: 'Number of people',
};

const SEVERAL = ['any_cause'];
/** A role, and those that cannot stand beside it. */
const RIVALS: Record<string, string[]> = {
  count: ['population'],
  population: ['count'],
  date: ['year', 'month'],
  year: ['date'],
  month: ['date'],
};

function headingsIn(value: RoleValue | undefined): string[] {
  if (!value) return [];
  return typeof value === 'string' ? [value] : Array.isArray(value) ? value : [value.field];
}

/**
 * A schema to edit, with the roles as the table is read now. What was inferred of the fields is left open, as a role
 * may change how one is read; they are still named, so that only files with all of them join the table.
 */
export function draftOf(schema: Schema, { stated, fields }: SchemaFields): Schema {
  const inferred = Object.keys(ROLES).map((role) => {
    const headings = fields.filter(({ roles }) => roles.includes(role)).map(({ heading }) => heading);
    return [role, headings.length > 1 ? headings : headings[0]];
  });
  return {
    ...schema,
    ...(!stated && { description: undefined, fields: fields.map(({ heading }) => ({ name: heading })) }),
    vitalstream: { ...schema.vitalstream, roles: { ...Object.fromEntries(inferred), ...schema.vitalstream?.roles } },
  };
}

export const roleOf = ({ vitalstream }: Schema, heading: string): string =>
  Object.entries(vitalstream?.roles ?? {}).find(([, value]) => headingsIn(value).includes(heading))?.[0] ?? '';

/** Gives a field a role, or none. A role that loses its field is null, so that it is not inferred again. */
export function withRole(schema: Schema, heading: string, role: string): Schema {
  const roles = { ...schema.vitalstream?.roles };
  for (const [name, value] of Object.entries(roles)) {
    const others = headingsIn(value).filter((other) => other !== heading);
    if (others.length < headingsIn(value).length) roles[name] = others.length > 0 ? others : null;
  }
  for (const rival of RIVALS[role] ?? []) if (roles[rival]) roles[rival] = null;
  if (role) roles[role] = SEVERAL.includes(role) ? [...headingsIn(roles[role]), heading] : heading;
  return { ...schema, vitalstream: { ...schema.vitalstream, roles } };
}

export const fieldOf = ({ fields = [] }: Schema, name: string): SchemaField =>
  fields.find((field) => field.name === name) ?? { name };

export function withField(schema: Schema, name: string, change: Partial<SchemaField>): Schema {
  const { fields = [] } = schema;
  const all = fields.some((field) => field.name === name) ? fields : [...fields, { name }];
  return { ...schema, fields: all.map((field) => (field.name === name ? { ...field, ...change } : field)) };
}

/** The code that stands for a label, such as 1 for Male. */
export function codeFor(schema: Schema, heading: string, label: string): string {
  const entry = fieldOf(schema, heading).categories?.find((each) => typeof each === 'object' && each.label === label);
  return typeof entry === 'object' ? String(entry.value) : '';
}

/** Says which codes are male and female. The other values that were seen are then unknown, and no error. */
export function withSexCodes(schema: Schema, { heading, samples }: Field, codes: Record<string, string>): Schema {
  const categories = Object.entries(codes).flatMap(([label, value]) => (value ? { value, label } : []));
  if (categories.length === 0)
    return withField(schema, heading, { type: undefined, categories: undefined, missingValues: undefined });
  const others = samples.map(String).filter((value) => !Object.values(codes).includes(value) && !/^[FM]$/.test(value));
  return withField(schema, heading, { type: 'string', categories, missingValues: ['', ...others] });
}
