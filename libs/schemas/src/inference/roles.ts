import type { Notice } from '@vitalstream/cleaning';
import { withoutLabel } from '@vitalstream/values';
import { readMonth, readSex, readYear, roleReader } from '../compile/role-values';
import { isPlaceholder } from '../compile/words';
import { writtenAge } from '../compile/written-ages';
import { columnName } from '../names';
import { fieldsOfRole, fieldsWithRoles, rolesIn } from '../role-fields';
import type { RoleFields } from '../schema';
import type { FieldSpec, TableSpec } from '../table-spec';
import { FEW_WORDS, type FieldSurvey } from './field-survey';
import { noticeAbout } from './notices';

type NamedRole = 'year' | 'month' | 'age' | 'sex';

const ROLE_HEADINGS = new Map<string, NamedRole>([
  ['year', 'year'],
  ['month', 'month'],
  ['age', 'age'],
  ['sex', 'sex'],
  ['gender', 'sex'],
]);

/** Of a heading such as `SEX: Sex`, the code counts. */
const codeOf = ({ name, heading }: FieldSpec) =>
  withoutLabel(heading) === heading ? name : columnName(withoutLabel(heading));

export const roleNamedBy = (field: FieldSpec) => ROLE_HEADINGS.get(codeOf(field));

/** `isUnknown` tells the texts that don't fit, and mean only that the value isn't known. */
const READERS: Record<NamedRole, { read(text: string): unknown; isUnknown: RegExp }> = {
  year: { read: readYear, isUnknown: /^(?:-1|0|9999|\D{2,})$/ },
  month: { read: readMonth, isUnknown: /^(?:-1|0|00|99|\D{2,})$/ },
  age: { read: writtenAge, isUnknown: /^(?:-\d+|99[89]9?|\D{2,})(?:\.0)?$/ },
  sex: { read: readSex, isUnknown: /^(?:[uxoi9]|\D{2,})$/i },
};

const BIRTH = /birth|born|dob|nasc|naci/;
/** Such as the `Data As Of` of CDC's files: it dates the file, and no death. */
const EDITION =
  /(?:^|_)(?:as_?of|(?:last_?)?updated?|extract(?:ed|ion)?|download(?:ed)?|refresh(?:ed)?|modified|retrieved)(?:_|$)/;
const IDENTIFIER = /(?:^|_)(?:id|no|number|key)$/;

function fitsRole(role: NamedRole, field: FieldSpec, survey: FieldSurvey): boolean {
  // As a third value beside F and M, a total is better kept as the file wrote it.
  if (role === 'sex' && survey.total) return false;
  const read = roleReader(field, READERS[role].read);
  const texts = [...survey.texts].filter((text) => !isPlaceholder(text) && read(text) !== null);
  const misfits = texts.filter((text) => read(text) === undefined);
  const fitting = texts.length - misfits.length;
  // Among many good values, a slip of the pen doesn't cost the role.
  const areUnknown = fitting > 10 * misfits.length || misfits.every((text) => READERS[role].isUnknown.test(text));
  return fitting > 0 && misfits.length <= FEW_WORDS && areUnknown;
}

/** Whether most dates lie in years that the table's own column of years lacks, so that their months are of something else. */
function liesOutside(dates: FieldSurvey, years: FieldSurvey): boolean {
  const known = new Set([...years.texts].map(readYear));
  const written = [...dates.texts].flatMap((text) => /(?<!\d)\d{4}(?!\d)/.exec(text) ?? []);
  return written.filter((year) => !known.has(Number(year))).length * 2 > written.length;
}

/** The roles that a table leaves open and a file's values fit, and what the user should know about those that they don't. */
export function inferRoles(table: TableSpec, surveyOf: (field: FieldSpec) => FieldSurvey) {
  const roles: RoleFields = { ...table.roles };
  const notices: Notice[] = [];
  const free = () => table.fields.filter(({ name }) => !fieldsWithRoles(roles).includes(name));
  const isDated = Boolean(roles.date);
  for (const [name, role] of ROLE_HEADINGS) {
    const field = free().find((field) => codeOf(field) === name);
    if (!field || roles[role] !== undefined || (isDated && (role === 'year' || role === 'month'))) continue;
    if (fitsRole(role, field, surveyOf(field))) roles[role] = field.name;
    else if (field.type !== 'empty')
      notices.push({
        text: `The values of ${name} don't fit the role ${role}, so it is an ordinary column. A schema can say how to read them.`,
      });
  }
  const dates = free().filter(({ type }) => type === 'date');
  if (roles.date === undefined && !roles.week && !(roles.year && roles.month)) {
    const year = table.fields.find(({ name }) => name === roles.year);
    // Week 53 of 2020 ends in January, and would count in January 2020.
    const isOfOtherYears = (field: FieldSpec, years: FieldSpec) =>
      field.name.includes('week') || liesOutside(surveyOf(field), surveyOf(years));
    const isOfDeath = (field: FieldSpec) =>
      !BIRTH.test(field.name) && !EDITION.test(field.name) && !(year && isOfOtherYears(field, year));
    if (dates.length === 1 && isOfDeath(dates[0])) roles.date = dates[0].name;
    else if (dates.length > 1 && !roles.year)
      notices.push(
        ...noticeAbout(dates, 'Several columns hold dates. Name that of the death as roles.date in a schema.'),
      );
  }
  const causes = free().filter(
    (field) => field.type === 'text' && surveyOf(field).causes.prevails && !IDENTIFIER.test(field.name),
  );
  if (roles.cause === undefined && !roles.population) {
    if (causes.length === 1) roles.cause = causes[0].name;
    else if (causes.length > 1)
      notices.push(
        ...noticeAbout(
          causes,
          'Several columns hold ICD-10 codes. Name the underlying cause as roles.cause in a schema.',
        ),
      );
  }
  return { roles, notices };
}

/**
 * The roles of the table's other files. One that they had the values for and didn't get is ruled out, or a column would
 * mean one thing in some rows and another in the rest.
 */
export function inheritedRoles(stated: TableSpec, earlier?: TableSpec): RoleFields {
  if (!earlier || earlier.edition !== stated.edition) return {};
  const has = (name: string) => stated.fields.some((field) => field.name === name);
  const wasFilled = (name: string) => earlier.fields.some((field) => field.name === name && field.type !== 'empty');
  const kept = rolesIn(earlier.roles).filter((role) => fieldsOfRole(earlier.roles, role).every(has));
  const hasNothingNew = stated.fields.every(({ name, heading }) => !heading || wasFilled(name));
  const unfit = (Object.keys(READERS) as NamedRole[]).filter((role) => wasFilled(role) && !earlier.roles[role]);
  const ruledOut = [...unfit, ...(hasNothingNew ? ['date', 'cause'] : [])];
  return Object.fromEntries([
    ...ruledOut.map((role) => [role, null]),
    ...kept.map((role) => [role, earlier.roles[role]]),
  ]);
}
