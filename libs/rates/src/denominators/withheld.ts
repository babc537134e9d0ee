import type { Interval } from '@vitalstream/values';
import { agesText, without } from '../ages';

// Why figures that need a population are null, or in doubt. Those that are functions name what they are given.

export const withheld = (why: string) => `Rates are withheld: ${why}`;

export const NO_YEARS = withheld('the table has no death in the selected years, so there are no person-years.');

export const NO_AGES = withheld('the population does not give the ages of its people.');

export const NULL_GROUP = (columns: string) =>
  `Rates are withheld for the deaths without ${columns}, as no population is theirs.`;

export const NO_POPULATION = (years: string) => `Rates are withheld where no population is loaded: ${years}.`;

export const LACKS_COLUMN = (years: string) =>
  `Rates are withheld where a year's deaths all lack a column of the question: ${years}.`;

export const INCOMPLETE = (years: string) =>
  `Rates are withheld where the source suppresses or lacks a part of the population: ${years}.`;

export const CUTS_PEOPLE = (ages: string) =>
  `Rates are withheld where the ages asked for cut one of the population's groups: ${ages}. ` +
  'Choose ages on their edges, with age= or age_bands=.';

export const CUTS_DEATHS = (ages: string) =>
  `Rates are withheld where the ages asked for leave out deaths that are stored in other groups of age: ${ages}. ` +
  'Choose ages on their edges, with age= or age_bands=.';

export const AGES_OVERLAP = (ages: string) =>
  `Rates are withheld where the population's groups of age overlap: ${ages}. Name the wider ones in its schema's totals.`;

export const IMPLAUSIBLE_YEAR = (years: string) =>
  `The crude rate of all the table's deaths is under 200 or over 5,000 per 100,000, which is implausible for all causes: ${years}. ` +
  'Check that the deaths are complete, and that the population is theirs.';

export const DEATHLESS = (values: string) =>
  `Rates divide by people of whom the table has no death at all: ${values}. If it does not cover them, filter them out.`;

export const OFTEN_LACKS = (columns: string) =>
  `Over 1% of the deaths lack a column that they are grouped by, so its groups' rates are too low: ${columns}.`;

export const STRANGERS = (values: string) => `Rates are withheld where the population lacks people of ${values}.`;

export const FEW_STRANGERS = (values: string) =>
  `The population lacks people of ${values}. The rates include their deaths, which are under 1% of all.`;

export const FEWER_AGES = (ages: string) =>
  `The population lacks the ages ${ages}, at which there are no selected deaths. Rates are of the other ages.`;

export function noPeopleAged(lacking: readonly Interval[], held: readonly Interval[]): string {
  // An age that the population lists with nobody in it is among both.
  const ranges = without(held, lacking).map(([first, last]) => `${first || ''}..${last === Infinity ? '' : last}`);
  const advice = ranges.length > 0 ? ` Add age=${ranges.join(',')} for the others.` : '';
  return withheld(`there are deaths, but there is no population, at ages within ${agesText(lacking)}.${advice}`);
}
