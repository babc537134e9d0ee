import { reportSchema } from './card';
import { Classifier } from './predict';
import { madeUpVictims, NO_TABLES, PLACES, race, shuffled, trainOn } from './testing/fixtures';

const rows = madeUpVictims(300);
const trained = trainOn(race, rows, { tables: PLACES });
const predict = (record, { fitted } = trained, tables = PLACES) => new Classifier(race, fitted).predict(record, tables);

describe('race', () => {
  it('trains the two SVMs and the regression, each better than the baseline', () => {
    const { candidates, metrics, notes } = reportSchema.parse(trained.report);
    expect(candidates.map(({ method, chosen }) => [method, chosen])).toEqual([
      ['svm', false],
      ['svm', false],
      ['logistic', true],
    ]);
    for (const candidate of candidates) expect(candidate.metrics.log_loss).toBeLessThan(metrics.baseline_log_loss);
    expect(notes).toContainEqual(expect.stringMatching(/No row has race A or N/));
  });

  it('is the same for any order of rows', () => {
    expect(trainOn(race, shuffled(rows, 2), { tables: PLACES, chunkRows: 70 })).toEqual(trained);
  });

  it('carries over to a new surname by its letters, and to a new place by its shares', () => {
    expect(predict({ name: 'Di Zuzez', city: 'Nowhere', state: 'AK' }).label).toBe('H');
    expect(predict({ city: 'Newtown', state: 'TX' }).label).toBe('B');
  });

  it('answers a record that holds nothing', () => {
    const { probabilities } = predict({ name: null });
    expect(Object.keys(probabilities)).toEqual(['W', 'B', 'H']);
    expect(probabilities.W + probabilities.B + probabilities.H).toBeCloseTo(1, 12);
  });

  it('trains without the place tables, and says so', () => {
    const alone = trainOn(race, rows);
    expect(alone.report.notes[0]).toMatch(/without place_race/);
    expect(predict({ name: 'Al Bell', city: 'Bayside', state: 'TX' }, alone, NO_TABLES).label).toBe('B');
  });

  it('serves an SVM with probabilities that add up to the true totals', () => {
    const svm = trainOn({ ...race, candidates: race.candidates.slice(0, 1) }, rows, { tables: PLACES });
    const black = rows.filter((row) => row.race === 'B').length;
    const labelled = rows.filter((row) => race.classes.includes(row.race));
    const estimated = labelled.reduce((sum, row) => sum + predict(row, svm).probabilities.B, 0);
    expect(Math.abs(estimated / black - 1)).toBeLessThan(0.1);
  });

  it('holds no name outside the weightiest features', () => {
    const { features, ...rest } = trained.report;
    expect(JSON.stringify(features)).toMatch(/ez/);
    expect(JSON.stringify(rest)).not.toMatch(/ez|"(al|bo|cy)"|westby/);
  });
});
