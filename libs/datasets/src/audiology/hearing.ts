import { countBy, distinct, type Frame, fromRows, totalOf, where } from '@vitalstream/columns';
import type { Analysis, Input, ShardSummary } from '@vitalstream/declarations';
import { countedRows, countsOf, percentOf, withColumn, withShare } from '../common/rows';
import { count, decimal, oneOf, percent } from '../kinds';
import { AGE_GROUP, inAgeGroups, negativeAgeCautions, withAgeGroup } from './ages';
import { DEGREES_OF_LOSS, MODALITY } from './tables';

const SCANS = count('Scans');
const WITH_LOSS = count('Patients with a loss');

const lossesIn = ({ hearing_evaluation }: Record<string, Frame>) =>
  where(hearing_evaluation, { severity_of_hearing_loss: DEGREES_OF_LOSS });

const scansOfLoss = (tables: Record<string, Frame>) =>
  where(tables.imaging, { patient_id: distinct(lossesIn(tables), 'patient_id') });

/** No patient is in two shards, so counts of distinct patients add up. */
const PATIENTS: ShardSummary = {
  id: 'patients evaluated, with a loss, and scanned',
  summarise(tables) {
    const groups = { evaluated: tables.hearing_evaluation, with_loss: lossesIn(tables), scanned: scansOfLoss(tables) };
    const names = Object.keys(groups).map((group) => ({ group }));
    const weights = Float64Array.from(Object.values(groups), (frame) => distinct(frame, 'patient_id').length);
    return { ...fromRows(names, ['group']), weights };
  },
};

const BY_SEVERITY: ShardSummary = {
  id: 'losses by severity',
  summarise: (tables) => countBy(withColumn(lossesIn(tables), 'severity', 'severity_of_hearing_loss'), ['severity']),
};

const SCANS_OF_LOSS: ShardSummary = {
  id: 'scans of patients with a loss by modality',
  summarise: (tables) => countBy(scansOfLoss(tables), ['modality']),
};

const CT_BY_AGE: ShardSummary = {
  id: 'CT scans by age',
  summarise: ({ imaging }) => countBy(withAgeGroup(where(imaging, { modality: ['CT'] }), 'imaging_age'), ['age']),
};

const patientsIn = ({ summary }: Input, group: string) => countsOf(summary(PATIENTS), 'group').get(group) ?? 0;

const sharesBy = (frame: Frame, column: string, measure: string) =>
  withShare(countedRows(frame, [column], measure), measure, totalOf(frame));

export const HEARING_ANALYSES: Analysis[] = [
  {
    id: 'hearing-loss-prevalence',
    title: 'Prevalence of hearing loss',
    description: 'Of the patients who were evaluated, those in whom any evaluation found a loss. Each counts once.',
    needs: ['hearing_evaluation'],
    summaries: [PATIENTS],
    parameters: {},
    columns: { evaluated: count('Patients evaluated'), with_loss: WITH_LOSS, percent: percent('Share with a loss') },
    charts: [{ kind: 'figures', y: ['evaluated', 'with_loss', 'percent'] }],
    compute(input) {
      const [evaluated, with_loss] = [patientsIn(input, 'evaluated'), patientsIn(input, 'with_loss')];
      return { rows: [{ evaluated, with_loss, percent: percentOf(with_loss, evaluated) }] };
    },
  },
  {
    id: 'hearing-loss-by-severity',
    title: 'Hearing loss by severity',
    description: 'The evaluations that found a loss, by its severity. A patient counts at each evaluation.',
    needs: ['hearing_evaluation'],
    summaries: [BY_SEVERITY],
    parameters: {},
    columns: {
      severity: oneOf('Severity', DEGREES_OF_LOSS),
      evaluations: count('Evaluations'),
      share: percent('Share of losses'),
    },
    charts: [{ kind: 'bar', x: 'severity', y: ['evaluations', 'share'], pick: true }],
    compute: ({ summary }) => ({ rows: sharesBy(summary(BY_SEVERITY), 'severity', 'evaluations') }),
  },
  {
    id: 'imaging-of-hearing-loss',
    title: 'Scans of patients with hearing loss',
    description:
      'The scans of patients with a loss, at any age, divided among all patients with a loss, scanned or not.',
    needs: ['hearing_evaluation', 'imaging'],
    summaries: [PATIENTS, SCANS_OF_LOSS],
    parameters: {},
    columns: {
      with_loss: WITH_LOSS,
      scans: SCANS,
      patients_scanned: count('Patients scanned'),
      scans_per_patient: decimal('Scans per patient with a loss'),
    },
    charts: [{ kind: 'figures', y: ['with_loss', 'scans', 'patients_scanned', 'scans_per_patient'] }],
    compute(input) {
      const with_loss = patientsIn(input, 'with_loss');
      const scans = totalOf(input.summary(SCANS_OF_LOSS));
      const scans_per_patient = with_loss > 0 ? scans / with_loss : null;
      return { rows: [{ with_loss, scans, patients_scanned: patientsIn(input, 'scanned'), scans_per_patient }] };
    },
  },
  {
    id: 'imaging-by-modality',
    title: 'Kinds of scan in hearing loss',
    description: 'The scans of patients with a loss, by modality.',
    needs: ['hearing_evaluation', 'imaging'],
    summaries: [SCANS_OF_LOSS],
    parameters: {},
    columns: { modality: MODALITY, scans: SCANS, share: percent('Share of scans') },
    charts: [{ kind: 'bar', x: 'modality', y: ['scans', 'share'], pick: true }],
    compute: ({ summary }) => ({ rows: sharesBy(summary(SCANS_OF_LOSS), 'modality', 'scans') }),
  },
  {
    id: 'ct-by-age',
    title: 'CT scans by age',
    description: 'The CT scans of all patients, with a loss or not, by year of age.',
    needs: ['imaging'],
    summaries: [CT_BY_AGE],
    parameters: {},
    columns: { age: AGE_GROUP, scans: SCANS, share: percent('Share of CT scans') },
    ranking: { by: 'scans' },
    charts: [{ kind: 'bar', x: 'age', y: ['scans', 'share'], pick: true }],
    compute({ summary }) {
      const scans = summary(CT_BY_AGE);
      return { rows: sharesBy(inAgeGroups(scans), 'age', 'scans'), cautions: negativeAgeCautions(scans, 'CT scan') };
    },
  },
];
