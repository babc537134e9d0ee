import type { Notice } from '@vitalstream/cleaning';
import { Refusal } from '@vitalstream/errors';
import type { Conventions } from '@vitalstream/values';
import { withoutPointZero } from '../compile/words';
import { ageFormOf, fieldsWithRoles, rolesIn } from '../role-fields';
import type { RoleFields } from '../schema';
import { commonType, type FieldSpec, type FieldType, isNumeric, type TableSpec } from '../table-spec';
import { cautionsOfValues } from './cautions';
import { FileConventions } from './conventions';
import type { FieldSurvey } from './field-survey';
import { noticeOfInference, noticesOfDoubts } from './notices';
import { inferRoles, inheritedRoles } from './roles';

const USUAL_AGE_DIGITS = 3;

export interface Evidence {
  file: string;
  surveys: Map<string, FieldSurvey>;
  /** What the user stated with the file. */
  conventions: Conventions;
  pointIsCustom: boolean;
  /** What the file's rows showed that every answer must say. */
  cautions: string[];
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
function typeOf(field: FieldSpec, survey: FieldSurvey, roles: RoleFields, earlier?: FieldSpec): FieldType {
  if (field.stated) return field.type;
  if (field.name === (roles.count ?? roles.population)) return 'number';
  if (field.name === roles.date) return 'date';
  const own = survey.type;
  if (!earlier || earlier.stated || commonType(earlier.type, own)) return own;
  if (earlier.type === 'text') return 'text';
  // A role reads the text itself. Its own column, if it has one, keeps the table's type.
  if (fieldsWithRoles(roles).includes(field.name))
    return field.name === ageFormOf(roles)?.field && field.name === 'age' ? own : earlier.type;
  if (survey.mayBe(earlier.type)) return earlier.type;
  throw new Refusal(
    `A column holds ${KINDS[own]} here, but ${KINDS[earlier.type]} in the table's other files. If both are right, give it the type string in the table's schema.`,
    'bad-values',
    `The column is ${field.name}.`,
  );
}

/** Digits with zeros in front are a number after all where they are a year, a month, a week or an age. */
function asRoleHasIt(field: FieldSpec, survey: FieldSurvey, roles: RoleFields): FieldSpec {
  const isCounted = [roles.year, roles.month, roles.week, roles.age].includes(field.name);
  const isNumber = isCounted && !field.stated && survey.hasCodes && survey.numbers.others.size === 0;
  return isNumber ? { ...field, type: 'number' } : field;
}

const digitsIn = (text: string) => /^\d*/.exec(withoutPointZero(text))?.[0].length ?? 0;

/** Adds to a field of known type all else that it takes to read this file's values. */
function settle(field: FieldSpec, survey: FieldSurvey, conventions: FileConventions, roles: RoleFields): FieldSpec {
  const { name, type, stated, categories, missing } = field;
  const settled = { ...field };
  const isRoleColumn = rolesIn(roles).some((role) => role === name);
  if (type === 'date') {
    settled.dateOrder = conventions.dateOrderOf(field, survey);
    settled.lastYear = survey.lastYear(settled.dateOrder);
  }
  if (isNumeric(type)) {
    // Years, months, weeks and ages are read without a decimal mark.
    const isReadByRole = ['year', 'month', 'week', 'age'].includes(name) && fieldsWithRoles(roles).includes(name);
    if (!categories && !isReadByRole) settled.decimalMark = conventions.decimalMarkOf(field, survey);
    if (!stated) settled.type = survey.isWhole(settled.decimalMark) ? 'integer' : 'number';
  }
  const words = survey.wordsIn(field);
  if (words.length > 0) settled.missing = [...(missing ?? []), ...words];
  if (type === 'text' && !missing && survey.hasNamibia) settled.missing = [''];
  const age = ageFormOf(roles);
  if (age?.unitDigit && age.field === name)
    settled.width = Math.max(USUAL_AGE_DIGITS, ...[...survey.texts].map(digitsIn));
  if (survey.total && !categories && (type !== 'text' || isRoleColumn)) settled.hasTotals = true;
  return settled;
}

/** Completes what a schema states of a table with what one file shows. */
export function infer(stated: TableSpec, evidence: Evidence): { table: TableSpec; notices: Notice[] } {
  const { file, surveys, earlier, pointIsCustom } = evidence;
  const surveyOf = ({ name }: FieldSpec) => surveys.get(name) as FieldSurvey;
  const earlierFields = new Map(earlier?.fields.map((field) => [field.name, field]));
  const knownRoles = { ...inheritedRoles(stated, earlier), ...stated.roles };
  const typed = stated.fields.map((field): FieldSpec => {
    const type = typeOf(field, surveyOf(field), knownRoles, earlierFields.get(field.name));
    // A column with neither a heading nor a value is a separator at the end of each line.
    return field.heading || field.stated || type !== 'empty' ? { ...field, type } : { ...field, unstored: true };
  });
  const { roles, notices } = inferRoles({ ...stated, roles: knownRoles, fields: typed }, surveyOf);
  const numbers = typed.filter(({ type }) => isNumeric(type)).map(surveyOf);
  const dates = typed.filter(({ type }) => type === 'date').map(surveyOf);
  const conventions = new FileConventions(file, evidence.conventions, pointIsCustom, numbers, dates);
  const fields = typed.map((field) => {
    const survey = surveyOf(field);
    return settle(asRoleHasIt(field, survey, roles), survey, conventions, roles);
  });
  const table = { ...stated, roles, fields };
  const cautions = [...evidence.cautions, ...cautionsOfValues(table, surveyOf)];
  return {
    table: cautions.length > 0 ? { ...table, cautions } : table,
    notices: [
      ...noticeOfInference(table, stated),
      ...notices,
      ...noticesOfDoubts(table, surveyOf),
      // The values that a caution quotes go into the example, which only the token's holders see.
      ...cautions.map((example) => ({ text: 'Answers from this file have a caution.', example })),
    ],
  };
}
