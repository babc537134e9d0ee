import { compareValues, type Frame, type Row } from '@vitalstream/columns';
import type { Tables } from '@vitalstream/declarations';
import { sum } from '@vitalstream/statistics';
import { countedRows, groupBy, numbersIn } from '../common/rows';
import { keyOf } from './place-index';

const cityKey = ({ state, city }: Row) => JSON.stringify([state, city === null ? null : keyOf(String(city))]);
const bySpelling = (victims: Frame) => groupBy(countedRows(victims, ['state', 'city'], 'victims'), cityKey);

/** Chosen among all rows, so that no filter changes a city's name. */
function commonestSpellings(tables: Tables) {
  const commonestFirst = (a: Row, b: Row) => compareValues(b.victims, a.victims) || compareValues(a.city, b.city);
  const cities = [...bySpelling(tables.frame('shootings'))];
  return new Map(cities.map(([key, rows]) => [key, rows.sort(commonestFirst)[0].city]));
}

/** One row for each city, however its victims' rows spell it. */
export function victimsInCities(victims: Frame, tables: Tables): Row[] {
  const spellings = tables.once(commonestSpellings);
  return [...bySpelling(victims)].map(([key, rows]) => ({
    state: rows[0].state,
    city: spellings.get(key) ?? null,
    victims: sum(numbersIn(rows, 'victims')),
  }));
}
