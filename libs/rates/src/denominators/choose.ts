import type { Table } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { fieldsOf, hasRole, type Selection, type TableView } from '@vitalstream/query';
import { truncated } from '@vitalstream/values';
import {
  ageSourcesOf,
  askedColumns,
  hasAge,
  isAboutTheDeath,
  isExport,
  PARTS_OF_A_YEAR,
  yearColumnsOf,
} from '../roles';

/** The tables whose people a question may divide by, best first; or why there are none. */
export type Choice = { views: TableView[] } | { withheld: string };

const hasPeople = ({ roles }: Table) => roles?.counts === 'people' || roles?.people !== undefined;

/** The columns by which a population tells its people apart. */
export function peopleColumnsOf(table: Table): string[] {
  const { count, people } = table.roles ?? {};
  const isOfPeople = (name: string) =>
    name !== count && name !== people && !PARTS_OF_A_YEAR.includes(name) && !isAboutTheDeath(table, name);
  return [...fieldsOf(table).values()]
    .filter(({ name, column }) => isOfPeople(name) && column.type !== 'number' && !column.list)
    .filter(({ name }) => name !== 'age' || hasAge(table))
    .map(({ name }) => name);
}

/** The question's columns that must narrow the people as they narrow the deaths. */
export const narrowingColumns = (deaths: Table, selection: Selection): string[] =>
  askedColumns(selection).filter((name) => !isAboutTheDeath(deaths, name));

const MOST_QUOTED = 120;

/** An export's filter on people that the other table does not share, as in "ohio holds only place: Ohio". */
function unsharedFilter(deaths: Table, people: Table): string | undefined {
  for (const [own, other] of [
    [deaths, people],
    [people, deaths],
  ]) {
    const filter = own.roles?.somePeople?.find((each) => !other.roles?.somePeople?.includes(each));
    if (filter) return `the export ${own.name} holds only "${truncated(filter, MOST_QUOTED)}"`;
  }
  return undefined;
}

/** Only its owner knows whom a user's table covers. A built-in one covers everybody, and an export says whom. */
const saysWhom = (table: Table) => !table.spec || isExport(table);

/** Where an export meets another table, and may be of other people than that one. */
export function doubtsOfExport(deaths: Table, people: Table): string[] {
  const filter = unsharedFilter(deaths, people);
  const unmatched = [deaths, people].filter(isExport).flatMap((own) => {
    const other = own === deaths ? people : deaths;
    return Object.keys(own.columns)
      .filter((name) => peopleColumnsOf(own).includes(name) && !peopleColumnsOf(other).includes(name))
      .filter((name) => name !== 'age' && !ageSourcesOf(own).includes(name))
      .map((name) => `the export ${own.name} may hold only some values of ${name}, which ${other.name} lacks`);
  });
  return [...(filter ? [filter] : []), ...unmatched].map(
    (doubt) => `Check that ${deaths.name} and ${people.name} are of the same people: ${doubt}.`,
  );
}

/** Why a population would be the wrong people for a question, if it would. */
function mismatchOf(deaths: Table, selection: Selection, people: Table): { size: number; why: string } | undefined {
  const columns = peopleColumnsOf(people);
  const narrowing = narrowingColumns(deaths, selection);
  const lacking = [...new Set([...narrowing, ...yearColumnsOf(deaths)])].filter(
    (name) => !columns.includes(name) || (name === 'age' && !hasAge(deaths)),
  );
  if (lacking.length > 0) {
    const byAge = lacking.some((name) => ageSourcesOf(deaths).includes(name)) ? ' Use age and age_bands for ages.' : '';
    return { size: lacking.length, why: `the population cannot be narrowed by ${lacking.join(' or ')}.${byAge}` };
  }
  if (hasRole(people, 'year') && !hasRole(deaths, 'year'))
    return {
      size: 0,
      why: `the population is by year, and ${deaths.name} has no year. Load its files with the option year=.`,
    };
  const filter = saysWhom(deaths) && saysWhom(people) && unsharedFilter(deaths, people);
  if (filter) return { size: 0, why: `${deaths.name} and ${people.name} are not of the same people, as ${filter}.` };
  const overlapping = people.roles?.overlapping?.find((name) => columns.includes(name) && !narrowing.includes(name));
  return overlapping
    ? { size: 0, why: `the population's values of ${overlapping} overlap. Group or filter by it.` }
    : undefined;
}

/** The other tables that a question's rates may divide by. */
export const populationsOf = ({ roles }: Table, { population }: { population?: string }): readonly string[] =>
  population === undefined ? (roles?.population ?? []) : [population];

/** `others` are those of `populationsOf` that exist. A schema may name its population before that is loaded. */
export function choosePopulation(
  deaths: TableView,
  selection: Selection,
  named: string | undefined,
  others: readonly TableView[],
): Choice {
  const { table } = deaths;
  const isOwn = named === undefined && !table.roles?.population?.length;
  const all = (isOwn ? [deaths] : others).filter((view) => hasPeople(view.table));
  if (all.length === 0 && named !== undefined) {
    throw new Invalid(
      `Parameter population cannot be "${named}": expected a table of people, such as us_population, ` +
        'one whose schema has roles.population, or an export of CDC WONDER.',
    );
  }
  if (all.length === 0) {
    const declared = table.roles?.population?.join(' or ');
    const why = declared ? `${declared} is not loaded as a table of people` : `${table.name} names no population`;
    return { withheld: `${why}. Load one, and name it with population=TABLE.` };
  }
  const mismatches = all.map((view) => mismatchOf(table, selection, view.table));
  const views = all.filter((_, at) => !mismatches[at]);
  if (views.length > 0) return { views };
  return { withheld: mismatches.toSorted((a, b) => a!.size - b!.size)[0]!.why };
}
