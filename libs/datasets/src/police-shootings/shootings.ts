import type { Column, Derivation, Layout, Table } from '@vitalstream/declarations';
import { COUNT_HEADERS } from '@vitalstream/values';
import { exportLayout } from '../common/layouts';
import { boolean, coded, date, integer, month, smallInteger, text, year } from '../kinds';
import { capitalised, cleanName } from './names';
import { cautionsOfRepeats, review } from './repeats';
import { STATE } from './states';

const UNKNOWN = ['Unknown', 'U', 'undetermined'];
const lowerCase = (text: string) => text.toLowerCase();

/** The Post counts Hispanic people as a race of their own, so every other race is without them. */
const notHispanic = (race: string) => [
  `Non-Hispanic ${race}`,
  ...['non-Hispanic', 'not Hispanic', 'not Hispanic or Latino'].flatMap((not) => [
    `${race}, ${not}`,
    `${race} alone, ${not}`,
  ]),
];

const ONE_RACE = coded(
  'Race',
  [
    ['A', 'Asian', 'Asian or Pacific Islander', ...notHispanic('Asian')],
    ['B', 'Black', ...notHispanic('Black'), ...notHispanic('Black or African American')],
    ['H', 'Hispanic'],
    ['M', 'Several', 'Multiple', 'More than one race'],
    ['N', 'Native American', 'Native', ...notHispanic('American Indian or Alaska Native')],
    ['O', 'Other', 'Some other race', 'Native Hawaiian or Pacific Islander'],
    ['W', 'White', ...notHispanic('White')],
  ],
  { missing: UNKNOWN },
);

const RACE: Column = {
  ...ONE_RACE,
  description: 'A list such as W;H is M.',
  parse(text, conventions) {
    const races = new Set(text.split(';').map((part) => ONE_RACE.parse(part.trim(), conventions)));
    if (races.has(undefined)) return undefined;
    races.delete(null);
    return races.size > 1 ? 'M' : ([...races][0] ?? null);
  },
};

export const SHOOTING_COLUMNS = {
  id: integer('Id', { required: true, maxDistinct: 1_000_000, description: 'A file without ids counts every row.' }),
  name: text('Name', { clean: cleanName, description: 'The placeholder TK is no name.' }),
  date: date('Date', {
    strict: true,
    implausible: {
      test: (day) => String(day) < '2000' || String(day) > new Date().toISOString(),
      why: 'before 2000 or in the future',
    },
  }),
  year: year({ strict: true, description: 'From the date.' }),
  month: month({ description: 'From the date.' }),
  manner: text('Manner', { clean: lowerCase, description: 'In lower case. Version 2 of the file has none.' }),
  weapon: text('Weapon', { clean: lowerCase, description: 'In lower case. A blank is missing, not unarmed.' }),
  age: smallInteger('Age', {
    unit: 'years',
    implausible: { test: (age) => Number(age) < 0 || Number(age) > 120, why: 'negative or over 120' },
  }),
  gender: coded(
    'Gender',
    [
      ['F', 'Female', 'Woman'],
      ['M', 'Male', 'Man'],
      ['X', 'Non-binary'],
    ],
    { missing: UNKNOWN },
  ),
  race: RACE,
  city: text('City', { clean: capitalised }),
  state: STATE,
  mental_illness: boolean('Signs of mental illness'),
  threat: text('Threat', { clean: lowerCase, description: 'In lower case. The two versions use different words.' }),
  flee: coded(
    'Fleeing',
    [
      ['car', 'By car'],
      ['foot', 'On foot'],
      ['not', 'Not fleeing'],
      ['other', 'Other'],
    ],
    { missing: UNKNOWN },
  ),
  body_camera: boolean('Body camera'),
} satisfies Record<string, Column>;

/** A file without dates may still have the year or the month as a column of its own. */
const partOfDate = (name: 'year' | 'month', start: number, end: number): Derivation => ({
  from: ['date', name],
  read([text = '', own = ''], conventions) {
    const day = SHOOTING_COLUMNS.date.parse(text, conventions);
    return typeof day === 'string' ? Number(day.slice(start, end)) : SHOOTING_COLUMNS[name].parse(own, conventions);
  },
});

/** Headers that no other kind of file has. Without one of them, it takes a date, a place and a person. */
const TELLING = ['weapon', 'mental_illness', 'threat', 'flee', 'body_camera'];
const OWN_NAMES = exportLayout(SHOOTING_COLUMNS, [
  ['id', 'name', 'date'],
  ['date', ...TELLING],
  ['state', 'city', ...TELLING],
  ['name', 'race', 'gender', ...TELLING],
]);

function layout({ fields, ...rest }: Partial<Layout>): Layout {
  return {
    ...OWN_NAMES,
    ...rest,
    fields: { ...OWN_NAMES.fields, state: ['state', 'Geographic Area'], ...fields },
    columns: { year: partOfDate('year', 0, 4), month: partOfDate('month', 5, 7) },
  };
}

export const shootings: Table = {
  name: 'shootings',
  title: 'Fatal police shootings',
  source: 'The Washington Post',
  description: 'One row for each person whom the police shot and killed.',
  revision: 2,
  columns: SHOOTING_COLUMNS,
  key: ['id'],
  period: 'year',
  countHeaders: COUNT_HEADERS,
  layouts: [
    layout({
      id: 'post-v1',
      title: "The Washington Post's version 1, and Kaggle's PoliceKillingsUS.csv",
      fields: {
        manner: ['manner_of_death'],
        weapon: ['armed'],
        mental_illness: ['signs_of_mental_illness'],
        threat: ['threat_level'],
      },
    }),
    layout({
      id: 'post-v2',
      title: "The Washington Post's version 2",
      fields: {
        weapon: ['armed_with'],
        mental_illness: ['was_mental_illness_related'],
        threat: ['threat_type'],
        flee: ['flee_status'],
      },
      lacks: ['manner'],
    }),
    // An export may mix rows that have ids with rows from a file that had none.
    layout({ optional: ['id'] }),
  ],
  review,
  remarks: (tables) => ({ cautions: tables.once(cautionsOfRepeats) }),
};
