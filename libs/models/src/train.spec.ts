import { fromRows } from '@vitalstream/columns';
import { reportSchema } from './card';
import { toLibsvm } from './libsvm';
import { Classifier } from './predict';
import { readRecords } from './records';
import { draw, seededRandom } from './split';
import {
  disposition,
  chanceOfCremation,
  examplesOf,
  madeUpDeaths,
  NO_TABLES,
  shuffled,
  trainOn,
} from './testing/fixtures';
import { train } from './train';

const rows = madeUpDeaths(20_000);
const labelled = rows.filter((row) => row.disposition !== 'U');
const { report, fitted } = trainOn(disposition, rows);
const classifier = new Classifier(disposition, JSON.parse(JSON.stringify(fitted)));
const cremation = (record) => classifier.predict(record, NO_TABLES).probabilities.C;

describe('train', () => {
  it('reports every candidate, and chooses the one that has the signal', () => {
    expect(reportSchema.parse(report)).toEqual(report);
    expect(report.rows).toBe(labelled.length);
    expect(report.split.test / report.rows).toBeCloseTo(0.3, 3);
    expect(report.metrics.confusion_matrix.flat().reduce((a, b) => a + b)).toBe(report.split.test);
    expect(report.candidates.map(({ id, chosen }) => [id, chosen])).toEqual([
      ['study', false],
      ['year-and-education', true],
    ]);
    expect(
      report.features
        .filter((each) => each.class === 'C')
        .slice(0, 3)
        .map(({ feature }) => feature)
        .sort(),
    ).toEqual([expect.stringMatching(/^Education.*achelor/), 'Marital status: Divorced', 'Sex: Male']);
  });

  it('recovers the true probabilities', () => {
    for (const row of rows.slice(0, 50)) expect(Math.abs(cremation(row) - chanceOfCremation(row))).toBeLessThan(0.025);
  });

  it('gives the very same model for any order of rows and size of chunks, and another split for another seed', () => {
    const varied = madeUpDeaths(3000, { varied: true });
    const first = trainOn(disposition, varied);
    expect(trainOn(disposition, shuffled(varied, 9), { chunkRows: 37 })).toEqual(first);
    expect(trainOn(disposition, varied, { seed: 2 }).report.metrics).not.toEqual(first.report.metrics);
  });

  it('chooses without the test rows', () => {
    const examples = examplesOf(disposition, madeUpDeaths(3000, { varied: true }));
    const test = draw(examples.labels, examples.counts, 2, 0.3, seededRandom(1));
    const parts = [];
    const encode = (candidate, part) => (parts.push(part), examples.encode(candidate, part));
    train(disposition, { ...examples, encode }, { tables: NO_TABLES, seed: 1 });
    const touchesTest = (part) => part.some((copies, row) => copies + test[row] > examples.counts[row]);
    // Two candidates, each on five folds and on all training rows; then the refit.
    expect(parts.map(touchesTest)).toEqual([...Array(12).fill(false), true]);
  });

  it.each([
    ['no rows', [], 0, /have none/],
    ['no labelled rows', [{ disposition: 'U' }], 0, /have none/],
    ['few rows', labelled.slice(0, 49), 49, /at least 50 rows of deaths.*have \d+ of B, \d+ of C/],
    ['one class', Array(80).fill({ disposition: 'C' }), 80, /two classes.*have 80 of C/],
  ])('says what is lacking with %s', (_, few, count, reason) => {
    expect(trainOn(disposition, few)).toEqual({ rows: count, reason: expect.stringMatching(reason) });
  });

  it('says so when the rows hold no signal', () => {
    const labels = shuffled(labelled.slice(0, 400), 1);
    const noise = madeUpDeaths(400, { varied: true }).map((row, at) => ({
      ...row,
      disposition: labels[at].disposition,
    }));
    expect(trainOn(disposition, noise).report.notes).toContainEqual(expect.stringMatching(/no better/));
  });
});

describe('prediction', () => {
  it('gives an absent or unseen value the average effect, and null its own', () => {
    const known = { sex: 'F', education_level: '2' };
    const logOdds = (record) => Math.log(cremation(record) / (1 - cremation(record)));
    expect(cremation({ ...known, marital_status: 'S', year: 2030 })).toBe(cremation(known));
    // A fifth of the rows are divorced, which adds 1.
    expect(logOdds(known) - logOdds({ ...known, marital_status: null })).toBeCloseTo(0.2, 1);
  });

  it('reads codes, labels and numbers, and warns of what it leaves out', () => {
    const records = [
      { sex: ' male', month: 'March', age_recode_52: 9, year: '2015', manner: null, activity: '' },
      { sex: 'robot', constructor: 1 },
    ];
    expect(readRecords(disposition, records)).toEqual({
      rows: [{ sex: 'M', month: 3, age_recode_52: '09', year: 2015, manner: null, activity: null }, {}],
      warnings: [
        expect.stringMatching(/^sex .*"robot" in record 2/),
        expect.stringMatching(/"constructor" was ignored/),
      ],
    });
  });
});

describe('toLibsvm', () => {
  it('writes each labelled row with rising indexes, from which the weights give its probability', () => {
    const text = [...toLibsvm(classifier, fromRows(rows.slice(0, 700), Object.keys(rows[0])), NO_TABLES)].join('');
    const lines = text.trimEnd().split('\n');
    expect(lines).toHaveLength(rows.slice(0, 700).filter((row) => row.disposition !== 'U').length);
    lines.forEach((line, at) => {
      const [label, ...cells] = line.split(' ');
      const indexes = cells.map((cell) => Number(cell.replace(/:1$/, '')));
      const logOdds = indexes.reduce((sum, index) => sum + fitted.weights[0][index], fitted.weights[0][0]);
      expect(fitted.classes[label]).toBe(labelled[at].disposition);
      expect(indexes).toEqual([...new Set(indexes)].sort((a, b) => a - b));
      expect(1 / (1 + Math.exp(-logOdds))).toBeCloseTo(cremation(labelled[at]), 10);
    });
  });
});
