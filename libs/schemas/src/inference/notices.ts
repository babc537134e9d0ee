// What a file's record says of how the file was read.
import type { Notice } from '@vitalstream/cleaning';
import { COUNT_HEADERS, namesRunningTotal, normalise } from '@vitalstream/values';
import { columnName } from '../names';
import { fieldsOfRole, rolesIn } from '../role-fields';
import { type FieldSpec, isNumeric, type TableSpec } from '../table-spec';
import type { FieldSurvey } from './field-survey';

export type SurveyOf = (field: FieldSpec) => FieldSurvey;

const MAX_LISTED = 40;
const MAX_QUOTED = 40;
const FEWEST_AGE_GROUPS = 5;
/** What a spreadsheet saves of a long id, such as 1.23457E+15. */
const ROUNDED_ID = /^\d[.,]\d{1,5}E\+1[1-9]$/;

export const quoted = (text: string) => `"${text.slice(0, MAX_QUOTED)}"`;

function listed(items: readonly string[], separator = ', '): string {
  const more = items.length > MAX_LISTED ? ` and ${items.length - MAX_LISTED} more` : '';
  return `${items.slice(0, MAX_LISTED).join(separator)}${more}`;
}

/** A notice that lists some fields, or none if there are none. */
export function noticeAbout(fields: readonly FieldSpec[], text: string): Notice[] {
  const names = listed(fields.map(({ name }) => name));
  return fields.length > 0 ? [{ text, example: `${fields.length > 1 ? 'They are' : 'It is'} ${names}.` }] : [];
}

export function noticeOfInference(table: TableSpec, stated: TableSpec): Notice[] {
  const types = table.fields.filter((field) => !field.stated).map(({ name, type }) => `${name} (${type})`);
  const roles = rolesIn(table.roles)
    .filter((role) => stated.roles[role] === undefined && table.roles[role])
    .map((role) => `${role} from ${fieldsOfRole(table.roles, role).join(' and ')}`);
  const parts = [types.length > 0 && `Types: ${listed(types)}.`, roles.length > 0 && `Roles: ${listed(roles)}.`];
  const example = parts.filter(Boolean).join(' ');
  const text = `Types or roles were inferred. A schema at /v1/schemas/${table.name} changes them.`;
  return example ? [{ text, example }] : [];
}

function noticeOfWords({ fields }: TableSpec, surveyOf: SurveyOf): Notice[] {
  const lists = fields.flatMap((field) => {
    const survey = surveyOf(field);
    const words = [...survey.wordsIn(field), ...(field.hasTotals && survey.total ? [survey.total] : [])];
    return words.length > 0 ? `${field.name} has ${words.map(quoted).join(', ')}` : [];
  });
  const text = 'Words among numbers or dates count as missing.';
  return lists.length > 0 ? [{ text, example: `${listed(lists, '; ')}.` }] : [];
}

function noticeOfStrays({ strays = [] }: TableSpec): Notice[] {
  const text = 'Some lines were skipped, as they are units, sums or notes and no rows.';
  const found = strays.map((stray) => `${quoted(stray.text)} in ${stray.field}`);
  return found.length > 0 ? [{ text, example: `They have ${listed(found)}.` }] : [];
}

/** The fields that may say how many a row stands for, by the schema or else by their headings. */
export function countFieldsOf({ roles, fields }: TableSpec): FieldSpec[] {
  const stated = roles.count ?? roles.population;
  return fields.filter(({ name }) => (stated ? name === stated : COUNT_HEADERS.test(normalise(name))));
}

/** In a table of counts, the ages 0, 1, 5, 10 and so on hardly stand for themselves. */
function startsAgeGroups(field: FieldSpec, table: TableSpec, { texts }: FieldSurvey): boolean {
  if (countFieldsOf(table).length === 0 || field.name !== table.roles.age || !isNumeric(field.type) || field.categories)
    return false;
  const ages = [...texts].map(Number).filter((age) => !Number.isNaN(age));
  return ages.length >= FEWEST_AGE_GROUPS && ages.every((age) => age === 1 || age % 5 === 0);
}

/** What was read as it is written, and may mean something else. */
export function noticesOfDoubts(table: TableSpec, surveyOf: SurveyOf): Notice[] {
  const where = (test: (field: FieldSpec, survey: FieldSurvey) => unknown) =>
    table.fields.filter((field) => !field.unstored && test(field, surveyOf(field)));
  const hasText = ({ texts }: FieldSurvey, pattern: RegExp) => [...texts].some((text) => pattern.test(text));
  return [
    ...noticeOfWords(table, surveyOf),
    ...noticeOfStrays(table),
    ...noticeAbout(
      where(({ heading, name }) => heading && columnName(heading) && columnName(heading) !== name),
      'A column that repeats an earlier heading has a number after its name. If a line above the header tells them apart, put its words into the headings.',
    ),
    ...noticeAbout(
      where(({ type }, survey) => type === 'date' && survey.shortYears.size > 0),
      'A column of dates has years of two digits. They are taken to lie in the last hundred years, which is wrong for an older date.',
    ),
    ...noticeAbout(
      where((field, survey) => startsAgeGroups(field, table, survey)),
      'The ages were read as single years, but look like the first ages of groups. If so, list the groups under roles.age in a schema.',
    ),
    ...noticeAbout(
      where(({ type }, survey) => type !== 'number' && hasText(survey, ROUNDED_ID)),
      'A column has numbers such as 1.23457E+15. If they are ids, a spreadsheet has rounded them: load the original.',
    ),
    ...noticeAbout(
      where(({ name, type }) => isNumeric(type) && namesRunningTotal(name)),
      "A column's heading says that it is a running total. Its sum over several periods counts the same ones again and again.",
    ),
    ...noticeAbout(
      where(({ name }, survey) => /^unit_mult/.test(name) && hasText(survey, /^[1-9]/)),
      'A column says that some figures are in thousands or another multiple. They count as written.',
    ),
  ];
}
