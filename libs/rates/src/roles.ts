import type { Table } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { fieldsOf, hasRole, isAboutTheCause, type Selection } from '@vitalstream/query';

export const PARTS_OF_A_YEAR = ['month', 'week'];

export const hasAge = (table: Table) => fieldsOf(table).get('age')?.isAge === true;

/** Whether it is an export of CDC WONDER, which holds only the ages and people that were asked for. */
export const isExport = ({ roles }: Table) => roles?.people !== undefined || roles?.someCauses !== undefined;

/** The columns that tell a table's years apart: the year, and the country where each has years of its own. */
export const yearColumnsOf = (table: Table): string[] => [
  ...(table.roles?.country ? [table.roles.country] : []),
  ...(hasRole(table, 'year') ? ['year'] : []),
];

/** Whether a column says something of how people died, and so narrows the deaths but not the people. */
export function isAboutTheDeath(table: Table, name: string): boolean {
  const named = table.roles?.aboutTheDeath ?? [];
  return (
    isAboutTheCause(table, name) ||
    named.includes(name) ||
    !!fieldsOf(table)
      .get(name)
      ?.from.every((from) => named.includes(from))
  );
}

/** The columns that a question filters or groups by. */
export const askedColumns = ({ filters, by }: Selection): string[] => [
  ...new Set([...by, ...filters.filter(({ implied }) => !implied).map(({ column }) => column)]),
];

/** The stored columns besides `age` that a table's age is read from, such as `age_group`. */
export const ageSourcesOf = (table: Table): readonly string[] =>
  hasAge(table)
    ? fieldsOf(table)
        .get('age')!
        .from.filter((name) => name !== 'age')
    : [];

export const whyNoYears = (table: Table) => (hasRole(table, 'year') ? undefined : `${table.name} has no year`);

/** Refuses a table that lacks what a figure needs. `what` is such as "A life table". */
export function checkRoles(what: string, whyNot: string | undefined): void {
  if (whyNot) throw new Invalid(`${what} cannot be computed, as ${whyNot}.`);
}
