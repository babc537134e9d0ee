import type { FittingMethod } from '@vitalstream/declarations';
import type { Counts } from './design';

export interface Loss {
  /** How many scores a row has. */
  outputs: number;
  /** A typical second derivative, for the preconditioner. */
  curvature: number;
  /** The loss of a block of rows, each times its count. Overwrites each score with the slope there. */
  sum(scores: Float64Array[], labels: Uint8Array, counts: Counts): number;
}

/** From here on, `log(1 + exp(x))` equals `x` in double precision. */
const LINEAR_FROM = 40;

/** The one score is the log odds of class 1. */
const binaryLogistic: Loss = {
  outputs: 1,
  curvature: 0.23,
  sum([scores], labels, counts) {
    let loss = 0;
    // Most rows count once, and one logarithm serves a product of many.
    let product = 1;
    for (let row = 0; row < labels.length; row++) {
      const count = counts[row];
      if (count === 0) {
        scores[row] = 0;
        continue;
      }
      const sign = 1 - 2 * labels[row];
      const error = sign * scores[row];
      const odds = Math.exp(Math.min(error, LINEAR_FROM));
      if (error > LINEAR_FROM) loss += count * error;
      else if (count === 1) product *= 1 + odds;
      else loss += count * Math.log1p(odds);
      if (product > 1e280) {
        loss += Math.log(product);
        product = 1;
      }
      scores[row] = (count * sign * odds) / (1 + odds);
    }
    return loss + Math.log(product);
  },
};

export const multinomialLogistic = (outputs: number): Loss => ({
  outputs,
  curvature: 0.1,
  sum(scores, labels, counts) {
    let loss = 0;
    for (let row = 0; row < labels.length; row++) {
      let highest = -Infinity;
      for (const output of scores) highest = Math.max(highest, output[row]);
      const own = scores[labels[row]][row];
      let total = 0;
      for (const output of scores) total += output[row] = Math.exp(output[row] - highest);
      for (const output of scores) output[row] *= counts[row] / total;
      scores[labels[row]][row] -= counts[row];
      loss += counts[row] * (highest + Math.log(total) - own);
    }
    return loss;
  },
});

/** Each class against the rest. The classes share no weights, so the sum is least where each of them is. */
const squaredHinge = (outputs: number): Loss => ({
  outputs,
  curvature: 1,
  sum(scores, labels, counts) {
    let loss = 0;
    for (const [label, output] of scores.entries()) {
      for (let row = 0; row < labels.length; row++) {
        const sign = labels[row] === label ? 1 : -1;
        const shortfall = Math.max(0, 1 - sign * output[row]);
        loss += counts[row] * shortfall * shortfall;
        output[row] = -2 * counts[row] * sign * shortfall;
      }
    }
    return loss;
  },
});

export function lossOf(method: FittingMethod, classes: number): Loss {
  if (method === 'svm') return squaredHinge(classes);
  return classes === 2 ? binaryLogistic : multinomialLogistic(classes);
}

/** Each class's probability, from a row's scores. */
export function probabilitiesOf(scores: readonly number[]): number[] {
  const logits = scores.length === 1 ? [0, scores[0]] : scores;
  const highest = Math.max(...logits);
  const odds = logits.map((logit) => Math.exp(logit - highest));
  const total = odds.reduce((sum, each) => sum + each);
  return odds.map((each) => each / total);
}

/** The position of the largest number, and of the first if several are. */
export const likeliest = (probabilities: readonly number[]): number =>
  probabilities.indexOf(Math.max(...probabilities));
