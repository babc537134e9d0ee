import { totalOf, where } from '@vitalstream/columns';
import type { Analysis } from '@vitalstream/declarations';
import { countedRows } from '../../common/rows';
import { noteIfAny } from '../../common/wording';
import { LAST_YEAR_OF_BRIDGED_RACE } from '../derivations';
import { BY_CAUSE_GROUP, BY_MONTH, deathsBy, deathTally } from './common';

const ALZHEIMERS = '052';
const BY_STATUS = deathsBy(['resident_status', 'weekday', 'race']);
const SUICIDES = deathsBy(['education', 'education_coding'], { manner: ['2'] });

export const COUNTS: Analysis[] = [
  deathTally({
    id: 'deaths-by-resident-status',
    title: 'Deaths by resident status',
    description: 'Deaths by sex, and by whether people died in the county, state or country where they lived.',
    from: BY_STATUS,
    by: ['resident_status', 'sex'],
    charts: [{ kind: 'bar', x: 'resident_status', y: ['deaths'], series: 'sex' }],
  }),
  deathTally({
    id: 'deaths-by-month',
    title: 'Deaths by month',
    description: 'Deaths by calendar month and sex, added up over the selected years.',
    from: BY_MONTH,
    by: ['month', 'sex'],
    charts: [{ kind: 'line', x: 'month', y: ['deaths'], series: 'sex' }],
  }),
  deathTally({
    id: 'disposition-by-year',
    title: 'Burial and cremation by year',
    description: 'Deaths by year, and by what was done with the body.',
    from: BY_MONTH,
    by: ['year', 'disposition'],
    charts: [{ kind: 'line', x: 'year', y: ['deaths'], series: 'disposition' }],
  }),
  deathTally({
    id: 'manner-by-month',
    title: 'Manner of death by month',
    description: 'Deaths by calendar month and manner. A blank manner is missing, not natural.',
    from: BY_MONTH,
    by: ['month', 'manner'],
    charts: [{ kind: 'line', x: 'month', y: ['deaths'], series: 'manner' }],
  }),
  deathTally({
    id: 'alzheimers-by-age',
    title: "Alzheimer's deaths by age",
    description: "Deaths with Alzheimer's disease as the underlying cause (cause group 052), by age group.",
    from: BY_CAUSE_GROUP,
    by: ['age_group'],
    ranking: { by: 'deaths' },
    charts: [{ kind: 'bar', x: 'age_group', y: ['deaths'] }],
    compute({ filter, summary }) {
      const inGroup = (group: string | null) => filter(where(summary(BY_CAUSE_GROUP), { cause_113: [group] }));
      return {
        rows: countedRows(inGroup(ALZHEIMERS), ['age_group'], 'deaths'),
        cautions: noteIfAny(totalOf(inGroup(null)), 'death', (some) => `Left out: ${some} without a cause group.`),
      };
    },
  }),
  deathTally({
    id: 'suicides-by-education',
    title: 'Suicides by education',
    description: 'Deaths whose manner is suicide, by education in the 2003 coding.',
    from: SUICIDES,
    by: ['education'],
    ranking: { by: 'deaths' },
    charts: [{ kind: 'bar', x: 'education', y: ['deaths'] }],
    compute({ filter, summary }) {
      const suicides = filter(summary(SUICIDES));
      return {
        rows: countedRows(suicides, ['education'], 'deaths'),
        cautions: noteIfAny(
          totalOf(where(suicides, { education_coding: ['1989'] })),
          'certificate',
          (some) =>
            `Unknown (9) includes ${some} in the 1989 coding of education, which counts years of school. ` +
            'The column education_level bridges both codings.',
        ),
      };
    },
  }),
  deathTally({
    id: 'suicides-by-year',
    title: 'Suicides by year',
    description: 'Deaths whose manner is suicide, by year.',
    from: SUICIDES,
    by: ['year'],
    charts: [{ kind: 'column', x: 'year', y: ['deaths'] }],
    compute: ({ filter, summary }) => ({
      rows: countedRows(filter(summary(SUICIDES)), ['year'], 'deaths'),
      notes: [
        'These are counted by the manner on the certificate. NCHS counts suicides by their underlying cause, which ' +
          'gives slightly different figures: query deaths with cause=suicide for those.',
      ],
    }),
  }),
  deathTally({
    id: 'deaths-by-weekday',
    title: 'Deaths by weekday',
    description: 'Deaths by the day of the week on which they happened.',
    from: BY_STATUS,
    by: ['weekday'],
    charts: [{ kind: 'column', x: 'weekday', y: ['deaths'] }],
  }),
  deathTally({
    id: 'deaths-by-race',
    title: 'Deaths by race',
    description: 'Deaths by bridged race: White, Black and all others.',
    from: BY_STATUS,
    by: ['race'],
    charts: [{ kind: 'bar', x: 'race', y: ['deaths'] }],
    compute({ filter, summary }) {
      const deaths = filter(summary(BY_STATUS));
      return {
        rows: countedRows(deaths, ['race'], 'deaths'),
        cautions: noteIfAny(
          totalOf(where(deaths, { year: (year) => Number(year) > LAST_YEAR_OF_BRIDGED_RACE, race: [null] })),
          'death',
          (some) =>
            `Race is missing for ${some} after ${LAST_YEAR_OF_BRIDGED_RACE}: NCHS ended bridged race, ` +
            'and single race (race_40) is not comparable with it.',
        ),
      };
    },
  }),
];
