import type { Row } from '@vitalstream/columns';
import type { Catalogue } from '@vitalstream/declarations';
import { NEGLIGIBLE } from '../measures/known-ages';
import { countOf, hasDeaths, indexBy, keyOf, rowsOf, type Scan } from '../scans';
import type { PeopleCounts } from './gather';
import { signsIn, type YearSigns } from './plausibility';

/** Rows whose `count` is their people, and null or short where `hidden` is set. */
function peopleIn(scan: Scan, { repeated }: PeopleCounts, catalogue: Catalogue): Row[] {
  const rows = rowsOf(scan, catalogue);
  if (!repeated) return rows;
  // An export repeats a cell's people beside each of its causes.
  return [...indexBy(rows, repeated.cell).values()].map((repeats) => {
    const sizes = repeats.map((row) => row[repeated.column]).filter((size) => size !== null);
    const isSomeone = repeated.cell.every((name) => name === 'age_to' || repeats[0][name] !== null);
    if (sizes.length === 0) return { ...repeats[0], count: null, hidden: Number(isSomeone) };
    return { ...repeats[0], count: Math.max(...sizes.map(Number)), hidden: 0 };
  });
}

/** A value that the deaths have in a column that the population has too, but without anybody of that value. */
export interface Stranger {
  name: string;
  /** Whether its deaths are too many to pass over. */
  matters: boolean;
}

/** The people of a question, by a group's values in the population's columns and by year. */
export class PeopleIndex {
  readonly rows: Row[] = [];
  private readonly cells: Map<string, Row[]>;
  private readonly strangers = new Map<string, Stranger[]>();
  private readonly signs = new Map<string, YearSigns>();

  /** `columns` are those of the groups, with the year's. */
  constructor(
    populations: readonly PeopleCounts[],
    private readonly columns: readonly string[],
    private readonly yearColumns: readonly string[],
    catalogue: Catalogue,
  ) {
    for (const population of populations) {
      const served = (rows: Row[]) => {
        const byYear = indexBy(rows, yearColumns);
        return population.years.flatMap((year) => byYear.get(year) ?? []);
      };
      for (const row of served(peopleIn(population.people, population, catalogue))) this.rows.push(row);
      const { wholes } = population;
      if (!wholes) continue;
      const people = peopleIn(wholes.people, population, catalogue).filter(({ count }) => Number(count) > 0);
      const deaths = served(rowsOf(wholes.deaths, catalogue)).filter(hasDeaths);
      this.findStrangers(wholes.pooled, deaths, people);
      const shared = [...columns, ...wholes.pooled].filter((name) => !yearColumns.includes(name));
      const peopleByYear = indexBy(people, yearColumns);
      for (const [year, own] of indexBy(deaths, yearColumns))
        this.signs.set(year, signsIn(shared, own, peopleByYear.get(year) ?? [], wholes.areOfEveryone));
    }
    this.cells = indexBy(this.rows, columns);
  }

  cellsOf(values: Row): Row[] {
    return this.cells.get(keyOf(values, this.columns)) ?? [];
  }

  strangersOf(values: Row): Stranger[] {
    return this.strangers.get(keyOf(values, this.columns)) ?? [];
  }

  signsOf(year: Row): YearSigns | undefined {
    return this.signs.get(keyOf(year, this.yearColumns));
  }

  private findStrangers(pooled: readonly string[], deaths: Row[], people: Row[]): void {
    const peopleByKey = indexBy(people, this.columns);
    for (const [key, own] of indexBy(deaths, this.columns)) {
      const strangers = pooled.flatMap((column) => {
        const held = new Set(peopleByKey.get(key)?.map((row) => row[column]));
        // People without a value may be of any.
        const strange = held.has(null) ? [] : own.filter((row) => row[column] !== null && !held.has(row[column]));
        const matters = countOf(strange) > NEGLIGIBLE * countOf(own);
        return strange.map((row) => ({ name: `${column} ${row[column]}`, matters }));
      });
      this.strangers.set(key, strangers);
    }
  }
}
