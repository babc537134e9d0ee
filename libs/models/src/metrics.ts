import type { Metrics } from './card';
import type { Scored } from './fitting/fit';

const BINS = 10;

const sumOf = (numbers: ArrayLike<number>) => Array.from(numbers).reduce((sum, each) => sum + each, 0);
const ratio = (part: number, whole: number) => (whole === 0 ? null : part / whole);

/** The chance that a row of class 1 scores above one of class 0, where a tie counts half. */
function areaUnderCurve({ labels, scores }: Scored): number {
  const positives = labels.reduce((sum, label) => sum + label, 0);
  const byClass = [new Float64Array(labels.length - positives), new Float64Array(positives)];
  const filled = [0, 0];
  for (let row = 0; row < labels.length; row++) {
    byClass[labels[row]][filled[labels[row]]++] =
      scores.length === 1 ? scores[0][row] : scores[1][row] - scores[0][row];
  }
  const [others, own] = byClass.map((each) => each.sort());
  let wins = 0;
  for (let at = 0, below = 0, notAbove = 0; at < own.length; at++) {
    while (below < others.length && others[below] < own[at]) below++;
    while (notAbove < others.length && others[notAbove] <= own[at]) notAbove++;
    wins += (below + notAbove) / 2;
  }
  return wins / (own.length * others.length);
}

/** One pass over millions of rows, so it allocates nothing for each. */
function accumulate({ labels, scores }: Scored, classes: number) {
  const confusion = Array.from({ length: classes }, () => new Array<number>(classes).fill(0));
  const expected = new Float64Array(classes);
  const bins = Array.from({ length: BINS }, () => ({ rows: 0, predicted: 0, observed: 0 }));
  const logits = new Float64Array(classes);
  const odds = new Float64Array(classes);
  // A single score is the log odds of the second class, and the first stays at 0.
  const firstScored = classes - scores.length;
  let loss = 0;
  for (let row = 0; row < labels.length; row++) {
    let best = 0;
    for (let at = firstScored; at < classes; at++) {
      logits[at] = scores[at - firstScored][row];
      if (logits[at] > logits[best]) best = at;
    }
    let total = 0;
    for (let at = 0; at < classes; at++) total += odds[at] = at === best ? 1 : Math.exp(logits[at] - logits[best]);
    for (let at = 0; at < classes; at++) expected[at] += odds[at] / total;
    loss += logits[best] + Math.log(total) - logits[labels[row]];
    confusion[labels[row]][best]++;

    const watched = classes === 2 ? 1 : best;
    const probability = odds[watched] / total;
    const bin = bins[Math.min(BINS - 1, Math.floor(probability * BINS))];
    bin.rows++;
    bin.predicted += probability;
    bin.observed += Number(labels[row] === watched);
  }
  return { confusion, expected, bins, loss };
}

/** `trainingRows` counts the training rows of each class, which is all that the baselines may know. */
export function measure(scored: Scored, classes: readonly string[], trainingRows: readonly number[]): Metrics {
  const total = scored.labels.length;
  const { confusion, expected, bins, loss } = accumulate(scored, classes.length);
  const counts = confusion.map((row, at) => ({
    actual: sumOf(row),
    predicted: sumOf(confusion.map((other) => other[at])),
    right: row[at],
  }));
  const f1s = counts.flatMap(({ actual, predicted, right }) => ratio(2 * right, actual + predicted) ?? []);
  const baselineLosses = counts.map(({ actual }, at) => -actual * Math.log(trainingRows[at] / sumOf(trainingRows)));
  return {
    accuracy: sumOf(counts.map(({ right }) => right)) / total,
    macro_f1: sumOf(f1s) / f1s.length,
    log_loss: loss / total,
    ...(classes.length === 2 && { auc: areaUnderCurve(scored) }),
    baseline_accuracy: counts[trainingRows.indexOf(Math.max(...trainingRows))].actual / total,
    baseline_log_loss: sumOf(baselineLosses) / total,
    confusion_matrix: confusion,
    by_class: counts.map(({ actual, predicted, right }, at) => ({
      class: classes[at],
      rows: actual,
      expected_rows: expected[at],
      recall: ratio(right, actual),
      precision: ratio(right, predicted),
    })),
    calibration: bins
      .filter(({ rows }) => rows > 0)
      .map(({ rows, predicted, observed }) => ({ rows, predicted: predicted / rows, observed: observed / rows })),
  };
}
