// Signs that the loaded deaths and people do not belong together, which a rate of one cause would hide.
import type { Row } from '@vitalstream/columns';
import { PER } from '../measures/measure';
import { countOf, indexBy } from '../scans';

/** No whole people dies of all causes at a rate outside these. */
const PLAUSIBLE = { least: 200, most: 5000 };
/** Where so many deaths are to be expected, none is no chance. */
const FEWEST_TO_MISS = 20;

export const isImplausible = (rate: number) => rate < PLAUSIBLE.least || rate > PLAUSIBLE.most;

/** What all the deaths and people of one year show. */
export interface YearSigns {
  isImplausible: boolean;
  /** Values such as "state NV", which have many people and not one death. */
  deathless: string[];
}

function deathlessValues(column: string, deaths: readonly Row[], people: readonly Row[]): string[] {
  const known = deaths.filter((row) => row[column] !== null);
  const died = new Set(known.map((row) => row[column]));
  const rate = countOf(known) / countOf(people);
  return [...indexBy(people, [column]).values()]
    .filter(([first]) => first[column] !== null && !died.has(first[column]))
    .filter((own) => rate * countOf(own) >= FEWEST_TO_MISS)
    .map(([first]) => `${column} ${first[column]}`);
}

/** `columns` are those that both sides have. `areOfEveryone` is false where either may lack some ages or causes. */
export function signsIn(
  columns: readonly string[],
  deaths: readonly Row[],
  people: readonly Row[],
  areOfEveryone: boolean,
): YearSigns {
  return {
    isImplausible: areOfEveryone && isImplausible((PER * countOf(deaths)) / countOf(people)),
    deathless: columns.flatMap((column) => deathlessValues(column, deaths, people)),
  };
}
