import { cellsOf, type Filter, groupColumnsOf, type Selection, type TableView } from '@vitalstream/query';
import { type Interval, mergeIntervals, placeOf } from '@vitalstream/values';
import { agesOf, edgesOf, filteredAges, intersect } from './ages';
import { choosePopulation, narrowingColumns } from './denominators/choose';
import { gatherPeople, type PeopleCounts } from './denominators/gather';
import type { PopulationMeasure, RateOptions } from './measures/measure';
import { ageSourcesOf, askedColumns, hasAge, isAboutTheDeath, isExport, yearColumnsOf } from './roles';
import { type Scan, scanOf } from './scans';
import { type Year, yearsOf } from './years';

/** All that the scans find for a question, as plain data for a worker thread. */
export interface RateCounts {
  selection: Selection;
  /** The columns of a row that tell groups apart, without `age_label`. */
  by: string[];
  /** Those of them that narrow the people. */
  peopleBy: string[];
  yearColumns: string[];
  years: Year[];
  /** The ages that the filters keep; of an export, only those that it has. */
  ages: readonly Interval[];
  /** The selected deaths, by group and age. */
  deaths: Scan;
  populations: PeopleCounts[];
  /** Why no group has people. */
  withheld?: string;
  /** A column of the population on which a filter asks for null. */
  nullFilter?: string;
  /** What is asked of the population besides years and ages, for a caution: " by sex". */
  asked: string;
  hasAllCauses: boolean;
  hasAskedAges: boolean;
  isOwnPopulation: boolean;
  /** Whether the question names a column that the age is read from, such as `age_group`, and so narrows ages by it. */
  isByAgeColumn: boolean;
}

/** The ages that an export has rows of, with deaths or without. It says nothing of the others. */
export async function exportedAges(view: TableView): Promise<Interval[]> {
  const { rows } = await cellsOf(view, { filters: [], by: ['age'] });
  return mergeIntervals(rows.map(agesOf).filter((ages) => ages !== null));
}

/**
 * The widest bands that lose nothing, since a cell for each single age makes a large scan ten times as large. Undefined
 * where the stored intervals are needed.
 */
function bandsFor(wanted: readonly (readonly number[] | undefined)[], years: readonly Year[]): number[] | undefined {
  if (!wanted.every((edges) => edges !== undefined)) return undefined;
  const edges = [...new Set([0, ...wanted.flat()])].sort((a, b) => a - b);
  const wide = years.flatMap(({ deaths }) => deaths).filter(({ ages: [first, last] }) => first < last);
  return wide.some(({ ages }) => edges.some((edge) => placeOf(ages, [[edge, Infinity]]) === 'straddles'))
    ? undefined
    : edges;
}

const asksForNull = ({ values, exclude }: Filter) => !exclude && values.includes(null);

export async function countsFor(
  view: TableView,
  asked: Selection,
  measures: readonly PopulationMeasure[],
  options: RateOptions,
  others: readonly TableView[],
): Promise<RateCounts> {
  const { table } = view;
  const selection: Selection = { filters: asked.filters, by: asked.by, ageBands: asked.ageBands };
  const { filters, by, ageBands } = selection;
  const choice = choosePopulation(view, selection, options.population, others);
  const years = await yearsOf(view, selection);
  const people = 'views' in choice ? await gatherPeople(view, selection, choice.views, years) : choice.withheld;
  const populations = typeof people === 'string' ? [] : people;
  const narrowing = narrowingColumns(table, selection);
  const yearColumns = yearColumnsOf(table);

  const exported = isExport(table) && hasAge(table) ? await exportedAges(view) : undefined;
  const ages = exported ? intersect(filteredAges(filters), exported) : filteredAges(filters);
  const wantedEdges = [
    ...measures.map(({ edges }) => edges?.(options)),
    ...populations.map((population) => edgesOf(population.ages)),
    edgesOf(ages),
    by.includes('age') ? ageBands : [],
  ];
  const byAge = hasAge(table) ? [...new Set([...by, 'age'])] : by;
  const columnsOf = (names: readonly string[]) =>
    Object.keys(groupColumnsOf(table, { ...selection, by: names })).filter((name) => name !== 'age_label');
  const besides = narrowing.filter((name) => name !== 'age' && !yearColumns.includes(name));
  const isByAgeColumn = narrowing.some((name) => ageSourcesOf(table).includes(name));
  return {
    selection,
    by: columnsOf(by),
    peopleBy: columnsOf(by.filter((name) => narrowing.includes(name))),
    yearColumns,
    years,
    ages,
    deaths: await scanOf(view, {
      filters,
      by: byAge,
      ageBands: isExport(table) || isByAgeColumn ? undefined : bandsFor(wantedEdges, years),
    }),
    populations,
    withheld: typeof people === 'string' ? people : undefined,
    nullFilter: filters.find((filter) => narrowing.includes(filter.column) && asksForNull(filter))?.column,
    asked: besides.length > 0 ? ` by ${besides.join(' and ')}` : '',
    hasAllCauses: !table.roles?.someCauses && !askedColumns(selection).some((name) => isAboutTheDeath(table, name)),
    hasAskedAges: isByAgeColumn || narrowing.includes('age'),
    isOwnPopulation: populations[0]?.name === table.name,
    isByAgeColumn,
  };
}
