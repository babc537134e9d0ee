import { toRows, where } from '@vitalstream/columns';
import type { Analysis, Input } from '@vitalstream/declarations';
import { mean } from '@vitalstream/statistics';
import { countedRows, countMissing, groupBy, numbersIn, withColumn } from '../../common/rows';
import { noteIfAny } from '../../common/wording';
import { coded, decimal } from '../../kinds';
import { SHOOTING_COLUMNS } from '../shootings';
import { missingRaceCautions, victimAnalysis, VICTIMS } from './common';

const groupingOf = (parameters: Input['parameters']) => (parameters.by?.includes('gender') ? 'gender' : 'race');

export const AGES: Analysis[] = [
  victimAnalysis({
    id: 'age-by-race',
    title: 'Mean age by race',
    subject: 'Mean age of victims of fatal police shootings by race',
    description: 'The mean age of the victims of each race whose age is known.',
    columns: { race: SHOOTING_COLUMNS.race, mean_age: decimal('Mean age', { unit: 'years' }), victims: VICTIMS },
    charts: [{ kind: 'bar', x: 'race', y: ['mean_age'] }],
    count(victims) {
      const aged = toRows(where(victims, { age: (age) => age !== null }, ['race', 'age']));
      return {
        rows: [...groupBy(aged, ({ race }) => race)].map(([race, rows]) => ({
          race,
          mean_age: mean(numbersIn(rows, 'age')),
          victims: rows.length,
        })),
        cautions: [
          ...missingRaceCautions(victims),
          ...noteIfAny(countMissing(victims, 'age'), 'victim', (some) => `Left out: ${some} of unknown age.`),
        ],
      };
    },
  }),
  victimAnalysis({
    id: 'age-distribution',
    title: 'Ages of victims',
    subject: 'Ages of victims of fatal police shootings',
    description: 'People killed at each age, by race or by gender.',
    parameters: {
      by: {
        column: coded('Group by', [
          ['race', 'Race'],
          ['gender', 'Gender'],
        ]),
        default: ['race'],
      },
    },
    columns: { group: SHOOTING_COLUMNS.race, age: SHOOTING_COLUMNS.age, victims: VICTIMS },
    columnsFor: (parameters) => ({ group: SHOOTING_COLUMNS[groupingOf(parameters)] }),
    charts: [{ kind: 'column', x: 'age', y: ['victims'], series: 'group' }],
    count(victims, { parameters }) {
      const grouping = groupingOf(parameters);
      return {
        rows: countedRows(withColumn(victims, 'group', grouping), ['group', 'age'], 'victims'),
        cautions: grouping === 'race' ? missingRaceCautions(victims) : [],
      };
    },
  }),
];
