import type { Row, Value } from '@vitalstream/columns';
import type { DeclaredModel, Feature, Tables } from '@vitalstream/declarations';
import { normalise } from '@vitalstream/values';
import { firstName, surnameAndRuns } from './name-features';
import { type Place, placeOf } from './place-of';
import { shootings } from './shootings';

type Figures = [figure: keyof Place, name: string][];

const SHARES: Figures = [
  ['white', 'White share of the place'],
  ['black', 'Black share of the place'],
  ['native_american', 'Native American share of the place'],
  ['asian', 'Asian share of the place'],
  ['hispanic', 'Hispanic share of the place'],
];
const RATES: Figures = [
  ['high_school_rate', 'High-school rate of the place'],
  ['poverty_rate', 'Poverty rate of the place'],
];
/** A smaller amount penalises a feature more. These say little once the name and the place's shares are known. */
const WEAK = 0.3;

const measure = (name: string, value: Value | undefined): Feature[] =>
  typeof value === 'number' ? [{ name, amount: value }] : [];

const indicator = (name: string, value: Value | undefined, amount?: number): Feature[] =>
  value === null || value === undefined ? [] : [{ name, value, amount }];

function placeMeasures({ state = null, city = null }: Row, tables: Tables, figures: Figures): Feature[] {
  const place = placeOf(tables, state, city);
  return figures.flatMap(([figure, name]) => measure(name, place?.[figure]));
}

const ageAndShares = (record: Row, tables: Tables): Feature[] => [
  ...measure('age', record.age),
  ...placeMeasures(record, tables, SHARES),
];

const allOfTheStudy = (record: Row, tables: Tables): Feature[] => [
  ...ageAndShares(record, tables),
  ...placeMeasures(record, tables, RATES),
  ...indicator('weapon', record.weapon),
  ...firstName(record.name),
];

function namesAndPlaces(record: Row, tables: Tables): Feature[] {
  const { name, age, weapon, city, state } = record;
  return [
    ...measure('age', age),
    // The odds of a race grow in proportion to its share, so the log odds are linear in the share's logarithm.
    ...placeMeasures(record, tables, SHARES).map((share) => ({
      name: `${share.name} (logarithm)`,
      amount: Math.log1p(share.amount ?? 0),
    })),
    // These two stand in for the shares where a place does not join, or no place table is loaded.
    ...indicator('state', state, WEAK),
    ...indicator('city', city && state && `${normalise(String(city))}, ${state}`, WEAK),
    ...indicator('weapon', weapon, WEAK),
    ...firstName(name),
    ...surnameAndRuns(name),
  ];
}

export const raceModel: DeclaredModel = {
  name: 'race',
  title: 'Race of a shooting’s victim',
  description: 'Estimates race from name, age, weapon and place, in order to estimate totals where none was recorded.',
  unfitFor:
    'Any decision about a person, or labelling one. It is unfit for all but totals: it guesses from names and ' +
    'neighbourhoods, is often wrong, and misses most Asian and Native American victims. See recall by class.',
  revision: 1,
  table: shootings,
  uses: ['place_race', 'place_poverty', 'place_education'],
  target: 'race',
  classes: ['W', 'B', 'H', 'A', 'N'],
  inputs: ['name', 'age', 'weapon', 'city', 'state'],
  candidates: [
    {
      id: 'study-shares',
      title: 'The study’s SVM on age and race shares',
      method: 'svm',
      penalty: 1,
      features: ageAndShares,
    },
    {
      id: 'study-all',
      title: 'The same with schooling, poverty, weapon and first name',
      method: 'svm',
      penalty: 1,
      features: allOfTheStudy,
    },
    {
      id: 'names-and-places',
      title: 'Logistic regression with surnames and runs of letters',
      method: 'logistic',
      penalty: 1,
      features: namesAndPlaces,
    },
  ],
  personal: true,
};
