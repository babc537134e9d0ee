import { CAUSE, CAUSE_113 } from '@vitalstream/causes';
import type { Column } from '@vitalstream/declarations';
import { boolean, type Code, coded, integer, month, numbered, year } from '../kinds';
import { range } from '../common/rows';

const YES_NO: Code[] = [
  ['Y', 'Yes', 'true', 't', '1'],
  ['N', 'No', 'false', 'f', '0'],
  ['U', 'Unknown'],
];

const AGE_GROUPS = [
  ...['Under 1 year', '1-4 years', '5-14 years'],
  ...range(1, 7).map((decade) => `${decade}5-${decade + 1}4 years`),
  ...['85 years and over', 'Age not stated'],
];

const units = (unit: string, first: number, last: number) =>
  range(first, last).map((count) => `${count} ${unit}${count > 1 ? 's' : ''}`);

const FINE_AGE_GROUPS = [
  ...['Under 1 hour', '1-23 hours', ...units('day', 1, 6), '7-13 days', '14-20 days', '21-27 days'],
  ...units('month', 1, 11),
  ...units('year', 1, 4),
  ...range(1, 24).map((step) => `${5 * step}-${5 * step + 4} years`),
  ...['125 years and over', 'Age not stated'],
];

export const DEATH_COLUMNS = {
  year: year({
    required: true,
    description: 'The year of death.',
    implausible: { test: (year) => Number(year) > new Date().getFullYear(), why: 'in the future' },
  }),
  month: month(),
  weekday: coded('Weekday', [
    ...['Sunday', 'Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday'].map((name, at): Code => [
      String(at + 1),
      name,
      name.slice(0, 3),
    ]),
    ['9', 'Unknown'],
  ]),
  sex: coded('Sex', [
    ['F', 'Female'],
    ['M', 'Male'],
  ]),
  age: integer('Age', { min: 0, max: 135, unit: 'years', description: 'Completed years, so 0 for every infant.' }),
  age_group: coded('Age group', numbered(2, AGE_GROUPS), { description: "NCHS's age recode 12." }),
  age_recode_52: coded('Detailed age group', numbered(2, FINE_AGE_GROUPS), { description: "NCHS's age recode 52." }),
  resident_status: coded('Resident status', [
    ['1', 'Residents', 'Resident'],
    ['2', 'Intrastate nonresidents', 'Intrastate nonresident'],
    ['3', 'Interstate nonresidents', 'Interstate nonresident'],
    ['4', 'Foreign residents', 'Foreign resident'],
  ]),
  education: coded(
    'Education',
    [
      ['1', '8th grade or less'],
      ['2', '9-12th grade without a diploma', '9-12th grade, no diploma'],
      ['3', 'High school graduate or GED', 'High school graduate or GED completed'],
      ['4', 'Some college but no degree', 'Some college credit, but no degree'],
      ['5', 'Associate degree'],
      ['6', "Bachelor's degree"],
      ['7', "Master's degree"],
      ['8', 'Doctorate or professional degree'],
      ['9', 'Unknown'],
    ],
    { description: 'The 2003 coding. A certificate in the 1989 coding has 9.' },
  ),
  education_level: coded(
    'Education level',
    numbered(1, ['Less than high school', 'High school', 'Some college', "Bachelor's degree or more"]),
    { description: 'Both codings, bridged.' },
  ),
  education_coding: coded(
    'Education coding',
    [
      ['1989', '1989 revision'],
      ['2003', '2003 revision'],
    ],
    { description: "Which of the two codings the certificate's state used." },
  ),
  marital_status: coded('Marital status', [
    ['D', 'Divorced'],
    ['M', 'Married'],
    ['S', 'Never married', 'Single', 'Never married, single'],
    ['U', 'Unknown', 'Marital status unknown'],
    ['W', 'Widowed'],
  ]),
  place_of_death: coded('Place of death', [
    ['1', 'Hospital inpatient'],
    ['2', 'Hospital outpatient or emergency room'],
    ['3', 'Dead on arrival at hospital'],
    ['4', "Decedent's home", 'Home'],
    ['5', 'Hospice facility', 'Hospice'],
    ['6', 'Nursing home or long-term care', 'Nursing home/long term care'],
    ['7', 'Other'],
    ['9', 'Unknown', 'Place of death unknown'],
  ]),
  injury_at_work: coded('Injury at work', YES_NO),
  manner: coded(
    'Manner of death',
    numbered(1, [
      'Accident',
      'Suicide',
      'Homicide',
      'Pending investigation',
      'Could not determine',
      'Self-inflicted',
      'Natural',
    ]),
    // The older Kaggle file writes a blank as 0 here, and as 99 in the activity and the place of injury.
    { missing: ['0', 'Not specified'] },
  ),
  disposition: coded('Disposition', [
    ['B', 'Burial'],
    ['C', 'Cremation'],
    ['D', 'Donation'],
    ['E', 'Entombment'],
    ['O', 'Other'],
    ['R', 'Removal from jurisdiction'],
    ['U', 'Unknown'],
  ]),
  autopsy: coded('Autopsy', YES_NO),
  activity: coded(
    'Activity',
    [
      ['0', 'Sports', 'While engaged in sports activity'],
      ['1', 'Leisure', 'While engaged in leisure activity'],
      ['2', 'Working for income', 'While working for income'],
      ['3', 'Other work', 'While engaged in other types of work'],
      ['4', 'Resting or eating', 'While resting, sleeping, eating (vital activities)'],
      ['8', 'Other activity', 'While engaged in other specified activities'],
      ['9', 'Unspecified activity', 'During unspecified activity'],
    ],
    { missing: ['99', 'Not applicable'] },
  ),
  place_of_injury: coded(
    'Place of injury',
    [
      ['0', 'Home'],
      ['1', 'Residential institution'],
      ['2', 'School or public building', 'School, other institution and public administrative area'],
      ['3', 'Sports and athletics area'],
      ['4', 'Street and highway'],
      ['5', 'Trade and service area'],
      ['6', 'Industrial and construction area'],
      ['7', 'Farm'],
      ['8', 'Other specified places'],
      ['9', 'Unspecified place'],
    ],
    { missing: ['99', 'Causes other than W00-Y34, except Y06.- and Y07.-'] },
  ),
  cause: CAUSE,
  cause_113: CAUSE_113,
  race: coded(
    'Race',
    [
      ['1', 'White'],
      ['2', 'Races other than White or Black', 'Other'],
      ['3', 'Black'],
    ],
    { description: "NCHS's bridged race recode 3, which ended with 2020." },
  ),
  race_detail: coded(
    'Detailed race',
    [
      ['00', 'Other races'],
      ...numbered(2, ['White', 'Black', 'American Indian', 'Chinese', 'Japanese', 'Hawaiian', 'Filipino']),
      ['08', 'Other Asian or Pacific Islander'],
      ['18', 'Asian Indian'],
      ['28', 'Korean'],
      ['38', 'Samoan'],
      ['48', 'Vietnamese'],
      ['58', 'Guamanian'],
      ['68', 'Other Asian or Pacific Islander in areas reporting codes 18-58'],
      ['78', 'Combined other Asian or Pacific Islander'],
    ],
    { description: 'Bridged race, which ended with 2020.' },
  ),
  race_40: coded(
    'Race (40 groups)',
    numbered(2, [
      ...['White', 'Black', 'American Indian or Alaska Native'],
      ...range(4, 10).map((code) => `Asian (${code})`),
      ...range(11, 14).map((code) => `Native Hawaiian or Pacific Islander (${code})`),
      ...range(15, 40).map((code) => `More than one race (${code})`),
    ]),
    { description: 'Race as reported, from 2018.', missing: ['99'] },
  ),
  hispanic: coded(
    'Hispanic origin',
    numbered(1, [
      ...['Mexican', 'Puerto Rican', 'Cuban', 'Central or South American', 'Other or unknown Hispanic'],
      ...['Non-Hispanic white', 'Non-Hispanic black', 'Non-Hispanic other races', 'Hispanic origin unknown'],
    ]),
    { description: 'Hispanic origin with bridged race, which ended with 2020.' },
  ),
  hispanic_origin: boolean('Hispanic', {
    description: 'Whether of Hispanic origin, whatever the race. It is alike in every year.',
  }),
  any_cause: {
    ...CAUSE,
    title: 'Listed cause',
    description: 'The underlying cause and every other cause on the certificate (its record axis), each once.',
    list: true,
  },
} satisfies Record<string, Column>;
