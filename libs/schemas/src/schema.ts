// Frictionless Table Schema, version 2, and our property `vitalstream`.
import { ageIntervalOf } from '@vitalstream/kinds';
import * as z from 'zod';
import { faultOfDateFormat } from './date-format';
import { TABLE_LIMITS } from './limits';

const AGE_UNITS = ['minutes', 'hours', 'days', 'weeks', 'months', 'years', 'years+100'] as const;
export const DATE_TYPES = ['date', 'datetime', 'yearmonth'] as const;
const TYPES = ['string', 'integer', 'number', 'boolean', 'year', 'any', ...DATE_TYPES] as const;
/** Frictionless has these too. Their values are kept as text. */
const TEXT_TYPES = ['time', 'duration', 'object', 'array', 'list', 'geopoint', 'geojson'] as const;

/** YAML reads an unquoted 9 as a number. */
const scalar = z.union([z.string(), z.number()], 'expected a text or a number');
const heading = z.string("expected a column's heading").min(1);
const headings = z.union([heading, z.array(heading).min(1)], "expected a column's heading, or a list of them");
const labelled = z.union(
  [scalar, z.strictObject({ value: scalar, label: z.string().optional() })],
  'expected a value, or {value, label}',
);
/** Frictionless properties that change nothing here. */
const ignored = <Name extends string>(...names: Name[]) =>
  Object.fromEntries(names.map((name) => [name, z.unknown().optional()])) as Record<Name, z.ZodOptional<z.ZodUnknown>>;

const fieldSchema = z
  .strictObject({
    name: heading,
    type: z.enum([...TYPES, ...TEXT_TYPES]).optional(),
    format: z.string().optional().describe('Of a date, such as %d/%m/%Y'),
    title: z.string().optional(),
    description: z.string().optional(),
    categories: z.array(labelled).min(1).optional(),
    missingValues: z.array(labelled).optional(),
    decimalChar: z.enum(['.', ',']).optional(),
    groupChar: z.string().optional(),
    trueValues: z.array(z.string()).optional(),
    falseValues: z.array(z.string()).optional(),
    ...ignored('constraints', 'example', 'rdfType', 'bareNumber', 'categoriesOrdered', 'delimiter', 'itemType'),
  })
  .superRefine(({ type, format, categories }, context) => {
    const complain = (property: string, message?: string) =>
      message && context.addIssue({ code: 'custom', path: [property], message });
    const isDate = DATE_TYPES.some((each) => each === type);
    if (isDate && format && format !== 'default' && format !== 'any') complain('format', faultOfDateFormat(format));
    if (!categories || type === undefined || type === 'string') return;
    if (type !== 'integer') complain('categories', 'only a string or an integer has categories');
    else if (!categories.every((each) => /^-?\d+$/.test(String(valueOf(each)))))
      complain('categories', 'expected whole numbers, as the type is integer');
  });

const units = (key: z.ZodString) => z.record(key, z.enum(AGE_UNITS));
const interval = scalar.refine(ageIntervalOf, 'expected ages such as 1..9, 0..0 or 85..');

const ageForms = z
  .strictObject({
    field: heading,
    unitDigit: units(z.string().regex(/^\d$/, 'expected one digit')).optional(),
    unitField: heading.optional(),
    units: units(z.string()).optional(),
    groups: z.record(z.string(), interval).optional(),
  })
  .refine(
    ({ unitDigit, unitField, units, groups }) =>
      [unitDigit, units, groups].filter(Boolean).length <= 1 && !unitField === !units,
    'expected {field, unitDigit}, {field, unitField, units} or {field, groups}',
  );

/** Null keeps a role from being inferred. */
const rolesSchema = z.strictObject({
  date: heading.nullish(),
  year: heading.nullish(),
  month: heading.nullish(),
  week: heading.nullish(),
  sex: heading.nullish(),
  age: z.union([heading, ageForms], "expected a column's heading, or {field, …}").nullish(),
  cause: headings.nullish(),
  any_cause: headings.nullish(),
  count: heading.nullish(),
  population: heading.nullish(),
});

export const schemaSchema = z
  .strictObject({
    title: z.string().optional(),
    description: z.string().optional(),
    fields: z.array(fieldSchema).max(TABLE_LIMITS.columns).optional(),
    missingValues: z.array(labelled).optional(),
    primaryKey: headings.optional(),
    ...ignored('$schema', 'name', 'fieldsMatch', 'uniqueKeys', 'foreignKeys'),
    vitalstream: z
      .strictObject({
        source: z.string().optional().describe('Who published the data'),
        place: z.string().optional().describe("Where the data is from, as it follows 'in' in a chart's title"),
        roles: rolesSchema
          .refine(({ count, population }) => !count || !population, 'a table has a count or a population, not both')
          .optional(),
        population: z.string().min(1).optional().describe('The table whose people rates divide by'),
        aboutTheDeath: z.array(heading).optional(),
        totals: z.record(z.string(), z.array(scalar)).optional(),
        overlapping: z.array(heading).optional(),
      })
      .optional(),
  })
  .meta({ title: 'Schema' });

export type Schema = z.infer<typeof schemaSchema>;
export type SchemaField = z.infer<typeof fieldSchema>;
/** The fields that have roles: by heading in a schema, and by name in a spec. */
export type RoleFields = z.infer<typeof rolesSchema>;
export type AgeForm = z.infer<typeof ageForms>;
export type AgeUnit = (typeof AGE_UNITS)[number];
export type Category = [value: string | number, label?: string];

export const valueOf = (entry: z.infer<typeof labelled>) => (typeof entry === 'object' ? entry.value : entry);
