import { disposition, examplesOf, madeUpDeaths } from '../testing/fixtures';
import { fit, totalOf } from '../fitting/fit';
import { lossOf } from '../fitting/losses';
import { featuresOf } from '../candidates';
import { sparseDesign } from './sparse-design';

const [, candidate] = disposition.candidates;
const loss = lossOf('logistic', 2);
const labelled = (rows) => rows.filter((row) => row.disposition !== 'U');
const completed = (row) => ({ ...Object.fromEntries(disposition.inputs.map((name) => [name, null])), ...row });

describe('packed one-hot rows', () => {
  it('merges identical rows, even past what a byte can count', () => {
    const rows = madeUpDeaths(20_000);
    const { counts } = examplesOf(disposition, rows, { chunkRows: 777 });
    expect(counts.length).toBe(new Set(labelled(rows).map((row) => JSON.stringify(row))).size);
    expect(Math.max(...counts)).toBeGreaterThan(255);
    expect(totalOf(counts)).toBe(labelled(rows).length);
  });

  it.each([false, true])('fit as one plain sparse row for each record does (varied: %s)', (varied) => {
    const rows = labelled(madeUpDeaths(6000, { varied }));
    const { labels, counts, encode } = examplesOf(disposition, rows, { chunkRows: 1000 });
    const { design, vocabulary } = encode(candidate, counts);
    const pause = jest.fn();
    const [packed] = fit({ design, labels, counts, loss, penalty: 1, pause });

    const cells = rows.map((row) => vocabulary.encode(featuresOf(candidate, completed(row))));
    const [plain] = fit({
      design: sparseDesign(cells, vocabulary.width),
      labels: Uint8Array.from(rows, (row) => Number(row.disposition === 'C')),
      counts: new Uint8Array(rows.length).fill(1),
      loss,
      penalty: 1,
    });
    const scoreOf = (weights, own) => own.reduce((sum, [column]) => sum + weights[column], weights[0]);
    expect(Math.max(...cells.map((own) => Math.abs(scoreOf(packed, own) - scoreOf(plain, own))))).toBeLessThan(0.005);
    // A wrong preconditioner would still converge, but in several times as many passes.
    expect(pause.mock.calls.length).toBeLessThan(15);
  });

  it('takes its vocabulary from the given rows alone', () => {
    const rows = [
      { sex: 'F', disposition: 'B' },
      { sex: 'M', disposition: 'C' },
    ];
    const { labels, encode } = examplesOf(disposition, rows);
    const cremations = labels.slice();
    expect(encode(candidate, cremations).vocabulary.terms.filter(({ name }) => name === 'sex')).toEqual([
      { name: 'sex', value: 'M', rows: 1 },
    ]);
  });
});
