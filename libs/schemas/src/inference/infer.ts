import type { Notice } from '@vitalstream/cleaning';
import { Refusal } from '@vitalstream/errors';
import type { Conventions } from '@vitalstream/values';
import { withoutPointZero } from '../compile/words';
import { ageFormOf, fieldsOfRole, fieldsWithRoles, rolesIn } from '../role-fields';
import { commonType, type FieldSpec, type FieldType, isNumeric, type TableSpec } from '../table-spec';
import { FileConventions } from './conventions';
import type { FieldSurvey } from './field-survey';
import { inferRoles } from './roles';

const USUAL_AGE_DIGITS = 3;
const MAX_LISTED = 40;

export interface Evidence {
  file: string;
  surveys: Map<string, FieldSurvey>;
  /** What the user stated with the file. */
  conventions: Conventions;
  pointIsCustom: boolean;
  /** The table as its other files made it. This file's types and roles must agree with theirs. */
  earlier?: TableSpec;
}

const KINDS = {
  text: 'text',
  empty: 'nothing',
  integer: 'numbers',
  number: 'numbers',
  boolean: 'true and false',
  date: 'dates',
};

/** A field's type, as far as the schema, its role, the table's other files and this file's values decide it. */
function typeOf(field: FieldSpec, survey: FieldSurvey, { roles }: TableSpec, earlier?: FieldSpec): FieldType {
  if (field.stated) return field.type;
  if (field.name === (roles.count ?? roles.population)) return 'number';
  if (field.name === roles.date) return 'date';
  const own = survey.type;
  if (!earlier || earlier.stated || commonType(earlier.type, own)) return own;
  if (earlier.type === 'text') return 'text';
  // A role reads the text itself. Its own column, if it has one, keeps the table's type.
  if (fieldsWithRoles(roles).includes(field.name))
    return field.name === ageFormOf(roles)?.field && field.name === 'age' ? own : earlier.type;
  const kind = earlier.type === 'date' ? survey.dates : survey.numbers;
  const areFewWords = kind.isPossible && !survey.hasCodes && [...kind.others].every((text) => !/\d/.test(text));
  if (earlier.type !== 'boolean' && areFewWords && kind.fitting > 0) return earlier.type;
  throw new Refusal(
    `A column holds ${KINDS[own]} here, but ${KINDS[earlier.type]} in the table's other files. If both are right, give it the type string in the table's schema.`,
    'bad-values',
    `The column is ${field.name}.`,
  );
}

/** The few texts among a field's numbers or dates that are none. */
function wordsIn({ type, stated, categories }: FieldSpec, survey: FieldSurvey): string[] {
  if (categories || (type !== 'date' && !isNumeric(type))) return [];
  const kind = type === 'date' ? survey.dates : survey.numbers;
  // Under a stated type, anything else is unusable, and is counted as such.
  const others = !stated && kind.prevails ? kind.others : [];
  return [...survey.placeholders, ...others].sort();
}

function settle(field: FieldSpec, survey: FieldSurvey, conventions: FileConventions, { roles }: TableSpec): FieldSpec {
  const settled = { ...field };
  if (field.type === 'date') settled.dateOrder = conventions.dateOrderOf(field, survey);
  if (
    isNumeric(field.type) &&
    !field.categories &&
    !['year', 'month', 'week', 'age'].some((role) => role === field.name && fieldsWithRoles(roles).includes(role))
  )
    settled.decimalMark = conventions.decimalMarkOf(field, survey);
  if (isNumeric(field.type) && !field.stated) settled.type = survey.isWhole(settled.decimalMark) ? 'integer' : 'number';
  const words = wordsIn(field, survey);
  if (words.length > 0) settled.missing = [...(field.missing ?? []), ...words];
  const age = ageFormOf(roles);
  if (age?.unitDigit && age.field === field.name)
    settled.width = Math.max(
      USUAL_AGE_DIGITS,
      ...[...survey.texts].map((text) => /^\d*/.exec(withoutPointZero(text))?.[0].length ?? 0),
    );
  const keepsText = field.type === 'text' && !rolesIn(roles).some((role) => role === field.name);
  if (survey.total && !keepsText && !field.categories) settled.hasTotals = true;
  return settled;
}

function summaryOf(table: TableSpec, stated: TableSpec): Notice[] {
  const types = table.fields.filter((field) => !field.stated).map(({ name, type }) => `${name} (${type})`);
  const roles = rolesIn(table.roles)
    .filter((role) => stated.roles[role] === undefined)
    .map((role) => `${role} from ${fieldsOfRole(table.roles, role).join(' and ')}`);
  const more = types.length > MAX_LISTED ? ` and ${types.length - MAX_LISTED} more` : '';
  const parts = [
    ...(types.length > 0 ? [`Types: ${types.slice(0, MAX_LISTED).join(', ')}${more}.`] : []),
    ...(roles.length > 0 ? [`Roles: ${roles.join(', ')}.`] : []),
  ];
  if (parts.length === 0) return [];
  return [
    {
      text: `Types or roles were inferred. A schema at /v1/schemas/${table.name} changes them.`,
      example: parts.join(' '),
    },
  ];
}

function noticesOfWords(fields: FieldSpec[], surveyOf: (field: FieldSpec) => FieldSurvey): Notice[] {
  const lists = fields.flatMap((field) => {
    const words = [...wordsIn(field, surveyOf(field)), ...(field.hasTotals ? [surveyOf(field).total] : [])];
    return words.length > 0 ? `${field.name} has ${words.map((word) => `"${word?.slice(0, 40)}"`).join(', ')}` : [];
  });
  if (lists.length === 0) return [];
  return [
    { text: 'Words among numbers or dates count as missing.', example: `${lists.slice(0, MAX_LISTED).join('; ')}.` },
  ];
}

/** Completes what a schema states of a table with what one file shows. */
export function infer(stated: TableSpec, evidence: Evidence): { table: TableSpec; notices: Notice[] } {
  const { surveys, earlier } = evidence;
  const surveyOf = ({ name }: FieldSpec) => surveys.get(name) as FieldSurvey;
  const earlierFields = new Map(earlier?.fields.map((field) => [field.name, field]));
  const known = { ...stated, roles: { ...inheritedRoles(stated, earlier), ...stated.roles } };
  // A column with neither a heading nor a value is a separator at the end of each line.
  const typed = stated.fields
    .map((field) => ({ ...field, type: typeOf(field, surveyOf(field), known, earlierFields.get(field.name)) }))
    .map((field) => (field.heading || field.stated || field.type !== 'empty' ? field : { ...field, unstored: true }));
  const { roles, notices } = inferRoles({ ...known, fields: typed }, surveyOf);
  const ofType = (test: (type: FieldType) => boolean) => typed.filter(({ type }) => test(type)).map(surveyOf);
  const conventions = new FileConventions(
    evidence.file,
    evidence.conventions,
    evidence.pointIsCustom,
    ofType(isNumeric),
    ofType((type) => type === 'date'),
  );
  const table = { ...known, roles };
  table.fields = typed.map((field) =>
    settle(asRoleHasIt(field, surveyOf(field), table), surveyOf(field), conventions, table),
  );
  return { table, notices: [...summaryOf(table, stated), ...notices, ...noticesOfWords(table.fields, surveyOf)] };
}

/** Digits with zeros in front are a number after all where they are a year, a month, a week or an age. */
function asRoleHasIt(field: FieldSpec, survey: FieldSurvey, { roles }: TableSpec): FieldSpec {
  const isCounted = [roles.year, roles.month, roles.week, roles.age].includes(field.name);
  return isCounted && !field.stated && survey.hasCodes && survey.numbers.others.size === 0
    ? { ...field, type: 'number' }
    : field;
}

/**
 * The roles of the table's other files. One that they had the values for and didn't get is ruled out, or a column would
 * mean one thing in some rows and another in the rest.
 */
function inheritedRoles(stated: TableSpec, earlier?: TableSpec): TableSpec['roles'] {
  if (!earlier || earlier.edition !== stated.edition) return {};
  const has = (name: string) => stated.fields.some((field) => field.name === name);
  const kept = rolesIn(earlier.roles).filter((role) => fieldsOfRole(earlier.roles, role).every(has));
  const isKnown = stated.fields.every(
    ({ name, heading }) => !heading || earlier.fields.some((field) => field.name === name && field.type !== 'empty'),
  );
  const wasFilled = (name: string) => earlier.fields.some((field) => field.name === name && field.type !== 'empty');
  const ruledOut = [...['year', 'month', 'age', 'sex'].filter(wasFilled), ...(isKnown ? ['date', 'cause'] : [])];
  return Object.fromEntries([
    ...ruledOut.map((role) => [role, null]),
    ...kept.map((role) => [role, earlier.roles[role]]),
  ]);
}
