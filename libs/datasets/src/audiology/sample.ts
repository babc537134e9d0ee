import { padded } from '../kinds';
import type { Sample, SampleOptions } from '../sampling/files';
import { mix, Random, weighted, zipf } from '../sampling/random';
import { range } from '../common/rows';

/** The proportions of the real records. */
const REAL = { diagnoses: 12_800_000, patients: 155_000, evaluations: 49_000, scans: 3_200 };
/** So that even a small sample has rows for every analysis. */
const FEWEST = { patients: 40, evaluations: 60, scans: 40 };
const EVALUATED_SHARE = 0.17;
const VISITS = 64;
const ID_DIGITS = 9;

// prettier-ignore
const CODES = [
  'V20.2', '382.900000', '389.900000', '381.810000', '465.900000', '315.390000', '493.900000', '530.810000', 'V72.19',
  '389.180000', '486.000000', 'H93.293', '38.000000', 'Z00.129', 'R42',
  ...range(0, 5999).map((at) => `${100 + ((at * 37) % 899)}.${Math.floor(at / 899) + 1}20000`),
  ...range(0, 3999).map((at) => `${'HJRZQKFGLM'[at % 10]}${padded(Math.floor(at / 10) % 100, 2)}.${Math.floor(at / 1000)}`),
];
const SEVERITY = mix({
  Normal: 52,
  Slight: 9,
  Mild: 14,
  Moderate: 8,
  'Moderately Severe': 4,
  Severe: 3,
  Profound: 4,
  NULL: 6,
});
const MODALITY = mix({ CT: 55, MR: 45 });

/** A patient's visits follow from these, so that the three files agree on ages without holding any. */
interface Patient {
  id: string;
  firstAge: number;
  yearsBetweenVisits: number;
}

function patientsOf(count: number, random: Random): Patient[] {
  return Array.from({ length: count }, (_, at) => ({
    id: (random.below(36 ** 4) * 36 ** 5 + at).toString(36).toUpperCase().padStart(ID_DIGITS, 'X'),
    firstAge: 14 * random.next() ** 2.5 - (random.chance(0.002) ? 0.3 : 0),
    yearsBetweenVisits: random.between(0.01, 0.14),
  }));
}

const ageAtVisit = ({ firstAge, yearsBetweenVisits }: Patient, random: Random) =>
  (firstAge + random.below(VISITS) * yearsBetweenVisits).toFixed(13);

/** A file with every field quoted, in which about one row in a hundred repeats. */
function* quotedLines(header: string, rows: number, random: Random, fieldsOf: () => string): Iterable<string> {
  yield `"${header.replaceAll(',', '","')}"`;
  let line = '';
  for (let row = 0; row < rows; row++) {
    if (row === 0 || !random.chance(0.01)) line = `"${fieldsOf()}"`;
    yield line;
  }
}

export function audiologySamples({ rows, seed }: SampleOptions): Sample[] {
  const scaled = (what: keyof typeof FEWEST) =>
    Math.max(FEWEST[what], Math.round((rows * REAL[what]) / REAL.diagnoses));
  const random = new Random(seed);
  const patients = patientsOf(scaled('patients'), random);
  const anyPatient = weighted(patients.map((patient) => [patient, Math.exp(random.around(0, 1))]));
  const evaluated = patients.slice(0, Math.max(FEWEST.patients / 2, patients.length * EVALUATED_SHARE));
  const anyCode = zipf(CODES);
  /** By visit, as one visit has one finding. */
  const evaluations = new Map<string, string>();

  const file = (name: string, header: string, count: number, fieldsOf: (random: Random) => string): Sample => {
    const own = new Random(random.below(2 ** 31));
    return [name, quotedLines(header, count, own, () => fieldsOf(own))];
  };
  return [
    file('diagnoses.csv', 'patient_id,diagnosis_code,diagnosis_age', rows, (random) => {
      const patient = anyPatient(random);
      return `${patient.id}","${anyCode(random)}","${ageAtVisit(patient, random)}`;
    }),
    file(
      'hearing_evaluation.csv',
      'patient_id,evaluation_age,severity_of_hearing_loss,unilateral_or_bilateral,' +
        'has_conductive_hearing_loss,has_sensorineural_hearing_loss',
      scaled('evaluations'),
      (random) => {
        const patient = random.pick(evaluated);
        const severity = SEVERITY(random);
        const findings = ['Normal', 'NULL'].includes(severity)
          ? [severity, 'f', 'f']
          : [random.chance(0.7) ? 'Bilateral' : 'Unilateral', ...random.pick(['tf', 'ft', 'ft', 'tt'])];
        const visit = `${patient.id}","${ageAtVisit(patient, random)}`;
        if (!evaluations.has(visit)) evaluations.set(visit, [visit, severity, ...findings].join('","'));
        return evaluations.get(visit)!;
      },
    ),
    file('imaging.csv', 'patient_id,imaging_age,modality', scaled('scans'), (random) => {
      const patient = random.pick(random.chance(0.8) ? evaluated : patients);
      return [patient.id, ageAtVisit(patient, random), MODALITY(random)].join('","');
    }),
  ];
}
