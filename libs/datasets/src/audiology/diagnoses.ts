import { countBy, distinct, semiJoin, toRows, totalOf, where } from '@vitalstream/columns';
import type { Analysis, ShardSummary } from '@vitalstream/declarations';
import { countedRows, heaviestOfEach, withColumn, withShare } from '../common/rows';
import { count, percent } from '../kinds';
import { AGE_GROUP, inAgeGroups, negativeAgeCautions, withAgeGroup } from './ages';
import { CODE, PATIENT } from './tables';

const DIAGNOSES = count('Diagnoses');
const TOP_FIVE = { by: 'diagnoses', limit: 5 };

const BY_AGE_AND_CODE: ShardSummary = {
  id: 'diagnoses by age and code',
  summarise: ({ diagnoses }) =>
    countBy(withColumn(withAgeGroup(diagnoses, 'diagnosis_age'), 'code', 'diagnosis_code'), ['age', 'code']),
};

const AT_EVALUATION: ShardSummary = {
  id: 'diagnoses at an evaluation by code',
  summarise({ diagnoses, hearing_evaluation }) {
    // Most patients were never evaluated, and dropping them costs much less than joining them.
    const ofEvaluated = where(diagnoses, { patient_id: distinct(hearing_evaluation, 'patient_id') });
    const visits = withColumn(hearing_evaluation, 'diagnosis_age', 'evaluation_age');
    const joined = semiJoin(ofEvaluated, visits, ['patient_id', 'diagnosis_age']);
    return countBy(withColumn(joined, 'code', 'diagnosis_code'), ['code']);
  },
};

const BY_PATIENT: ShardSummary = {
  id: 'diagnoses by patient',
  summarise: ({ diagnoses }) => countBy(diagnoses, ['patient_id']),
};

export const DIAGNOSIS_ANALYSES: Analysis[] = [
  {
    id: 'top-diagnoses',
    title: 'Commonest diagnoses',
    description: 'The codes that were given most often, each with its share of all diagnoses.',
    needs: ['diagnoses'],
    summaries: [BY_AGE_AND_CODE],
    parameters: {},
    columns: { code: CODE, diagnoses: DIAGNOSES, share: percent('Share of diagnoses') },
    ranking: TOP_FIVE,
    charts: [{ kind: 'bar', x: 'code', y: ['diagnoses', 'share'], pick: true }],
    compute({ summary }) {
      const diagnoses = summary(BY_AGE_AND_CODE);
      return { rows: withShare(countedRows(diagnoses, ['code'], 'diagnoses'), 'diagnoses', totalOf(diagnoses)) };
    },
  },
  {
    id: 'diagnoses-at-evaluation',
    title: 'Diagnoses at a hearing evaluation',
    description: 'The commonest codes among diagnoses with the same patient and exactly the same age as an evaluation.',
    needs: ['diagnoses', 'hearing_evaluation'],
    summaries: [AT_EVALUATION],
    parameters: {},
    columns: { code: CODE, diagnoses: DIAGNOSES },
    ranking: TOP_FIVE,
    charts: [{ kind: 'bar', x: 'code', y: ['diagnoses'] }],
    compute: ({ summary }) => ({ rows: toRows(summary(AT_EVALUATION), 'diagnoses') }),
  },
  {
    id: 'top-patients',
    title: 'Patients with the most diagnoses',
    description: 'Patients by their number of diagnoses. A code counts again at each age at which it was given.',
    needs: ['diagnoses'],
    summaries: [BY_PATIENT],
    parameters: {},
    columns: { patient_id: PATIENT, diagnoses: DIAGNOSES },
    ranking: TOP_FIVE,
    charts: [{ kind: 'bar', x: 'patient_id', y: ['diagnoses'] }],
    personal: true,
    compute: ({ summary }) => ({ rows: toRows(summary(BY_PATIENT), 'diagnoses') }),
  },
  {
    id: 'top-diagnosis-by-age',
    title: 'Commonest diagnosis at each age',
    description: 'The code that was given most often in each year of age. Where codes tie, each is listed.',
    needs: ['diagnoses'],
    summaries: [BY_AGE_AND_CODE],
    parameters: {},
    columns: { age: AGE_GROUP, code: CODE, diagnoses: DIAGNOSES },
    charts: [{ kind: 'bar', x: 'age', name: 'code', y: ['diagnoses'] }],
    compute({ summary }) {
      const diagnoses = summary(BY_AGE_AND_CODE);
      const rows = toRows(heaviestOfEach(inAgeGroups(diagnoses), 'age'), 'diagnoses');
      return { rows, cautions: negativeAgeCautions(diagnoses, 'diagnosis record') };
    },
  },
];
