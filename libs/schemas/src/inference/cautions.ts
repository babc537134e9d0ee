// What a file's values show that can make an answer wrong, and that only its user can settle.
import { readCodeRange, spanOf } from '@vitalstream/causes';
import type { Interval } from '@vitalstream/values';
import { isWithheld } from '../compile/words';
import { writtenAge } from '../compile/written-ages';
import { ageFormOf, fieldsOfRole, fieldsWithRoles } from '../role-fields';
import { type FieldSpec, isNumeric, type TableSpec } from '../table-spec';
import { countFieldsOf, quoted, type SurveyOf } from './notices';

const MAX_GROUPS = 500;
const AGE_HEADING = /(?:^|_)(?:age|edad|idade)(?:s|gr[a-z]*|band|cat[a-z]*)?(?:_|$)/;
const AGE_UNIT_HEADING =
  /^(?:age_?(?:units?|type)|(?:units?|type)_(?:of_)?age|(?:edad|idade)_tipo|tipo_(?:edad|idade))$/;
/** What statistical packages and publishers write for a missing number, and hardly any measurement is. */
const MISSING_CODE = /^-(?:9{2,}|8{3,}|6{6,})(?:\.0+)?$/;

/** The codes of `C00-C97`, or of `Cancer (C00-C97)`. A list of several ranges gives none. */
function causesIn(text: string): Interval | undefined {
  const range = readCodeRange(/\(([^()]+)\)$/.exec(text)?.[1] ?? text);
  return range && [spanOf(range[0])[0], spanOf(range[1])[1]];
}

/** A group and a narrower one inside it, such as 65+ and 65-74. */
function nestedPair(
  texts: Set<string>,
  read: (text: string) => Interval | undefined,
  mayHold: (text: string) => boolean,
) {
  const groups = [...texts].flatMap((text) => {
    const interval = read(text);
    return interval ? { text, first: interval[0], last: interval[1] } : [];
  });
  for (const outer of groups.filter(({ text }) => mayHold(text)).slice(0, MAX_GROUPS)) {
    const inner = groups.find(
      ({ first, last }) => first >= outer.first && last <= outer.last && (first > outer.first || last < outer.last),
    );
    if (inner) return [outer.text, inner.text];
  }
  return undefined;
}

/** In a table of counts, a group beside its own parts is a subtotal. Rates check a table of people for themselves. */
function nestedGroups(table: TableSpec, surveyOf: SurveyOf): string[] {
  if (countFieldsOf(table).length === 0 || table.roles.population) return [];
  const age = ageFormOf(table.roles);
  return table.fields.flatMap((field) => {
    const { name, type, categories } = field;
    if (type !== 'text' || categories || table.overlapping?.includes(name)) return [];
    const { texts } = surveyOf(field);
    const isAge = name === age?.field ? Object.values(age).filter(Boolean).length === 1 : AGE_HEADING.test(name);
    // A stored C34 beside C34.9 is a death that was coded less finely, so only a range of causes can hold others.
    const pair = isAge
      ? nestedPair(texts, writtenAge, () => true)
      : nestedPair(texts, causesIn, (text) => /\d ?[-–] ?\*?[A-Z]\d/.test(text));
    if (!pair) return [];
    return (
      `In ${name}, ${quoted(pair[0])} includes ${quoted(pair[1])}. If its rows are subtotals, an answer that takes in ` +
      "both counts twice. List such values under a schema's totals, or the column under its overlapping."
    );
  });
}

/** Certificates give an infant's age in months or days, and say so in a column of its own. */
function unreadAgeUnits({ roles, fields }: TableSpec, surveyOf: SurveyOf): string[] {
  if (typeof roles.age !== 'string') return [];
  const isNoYear = (text: string) => !/^(?:y|yrs?|years?|a[nñ]os?|1)$/i.test(text);
  return fields
    .filter((field) => AGE_UNIT_HEADING.test(field.name) && [...surveyOf(field).texts].some(isNoYear))
    .map(
      ({ name }) =>
        `Every age is read as years, though ${name} seems to give other units. State roles.age in a schema, with its unitField and units.`,
    );
}

function missingCodes({ roles, fields }: TableSpec, surveyOf: SurveyOf): string[] {
  const isMeasurement = ({ name, type, categories }: FieldSpec) =>
    isNumeric(type) && !categories && !fieldsWithRoles(roles).includes(name);
  return fields.filter(isMeasurement).flatMap((field) => {
    const [code, other] = [...surveyOf(field).texts].filter((text) => text.startsWith('-'));
    if (!code || other || !MISSING_CODE.test(code)) return [];
    return `In ${field.name}, ${code} counts as a number, also in sums and means. If it means unknown, list it under the field's missingValues in a schema.`;
  });
}

/** Under `roles.count`, answers count such rows as hidden. */
function withheldCounts(table: TableSpec, surveyOf: SurveyOf): string[] {
  return countFieldsOf(table)
    .filter(({ name, type }) => isNumeric(type) && !fieldsWithRoles(table.roles).includes(name))
    .filter((field) => [...surveyOf(field).placeholders].some(isWithheld))
    .map(({ name }) => `The source suppresses some values of ${name}. Its sum leaves them out, and so is too low.`);
}

/** ICD-9's injuries, E800 to E999, are written like ICD-10's metabolic diseases, which end at E90. */
function icd9Injuries({ roles, fields }: TableSpec, surveyOf: SurveyOf): string[] {
  const causes = fieldsOfRole(roles, 'cause');
  const isIcd9 = (text: string) => /^E9[1-9]\d/.test(text);
  return fields
    .filter((field) => causes.includes(field.name) && [...surveyOf(field).texts].some(isIcd9))
    .map(
      ({ name }) =>
        `Some codes in ${name} seem to be ICD-9's. They are read as ICD-10, so injuries such as E812 count as metabolic diseases.`,
    );
}

export const cautionsOfValues = (table: TableSpec, surveyOf: SurveyOf): string[] =>
  [nestedGroups, unreadAgeUnits, missingCodes, withheldCounts, icd9Injuries].flatMap((find) => find(table, surveyOf));
