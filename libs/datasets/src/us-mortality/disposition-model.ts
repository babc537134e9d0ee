import type { DeclaredModel } from '@vitalstream/declarations';
import { deaths } from './deaths';

const STUDY_COLUMNS = [
  'resident_status',
  'month',
  'sex',
  'age_recode_52',
  'place_of_death',
  'marital_status',
  'injury_at_work',
  'manner',
  'autopsy',
  'activity',
  'place_of_injury',
  'race_detail',
  'hispanic',
];
const ALL_COLUMNS = [...STUDY_COLUMNS, 'year', 'education_level'];

export const dispositionModel: DeclaredModel = {
  name: 'disposition',
  title: 'Burial or cremation',
  description: 'Estimates from a death certificate whether the body was buried or cremated.',
  unfitFor:
    'Telling what a person or a family wants, or what causes the choice. It knows only burials and cremations, ' +
    'and nothing of religion, cost or place.',
  revision: 1,
  table: deaths,
  uses: [],
  target: 'disposition',
  classes: ['B', 'C'],
  inputs: ALL_COLUMNS,
  candidates: [
    { id: 'study', title: 'The study’s thirteen columns', method: 'logistic', penalty: 1, columns: STUDY_COLUMNS },
    {
      id: 'year-and-education',
      title: 'With year and education',
      method: 'logistic',
      penalty: 1,
      columns: ALL_COLUMNS,
    },
  ],
};
