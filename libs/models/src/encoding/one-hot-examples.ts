import type { Model, OneHotCandidate } from '@vitalstream/declarations';
import type { Counts } from '../fitting/design';
import type { Weights } from '../fitting/fit';
import type { Examples } from './examples';
import { countCodes, oneHotDesign } from './one-hot-design';
import { type Joint, levelAt, type PackedRows } from './packed-rows';
import { type Term, Vocabulary } from './vocabulary';

function termsOf({ digits, size, codes }: Joint, part: Counts): Term[] {
  const byCode = countCodes(codes, size, part);
  return digits.flatMap((digit) => {
    const terms = digit.levels.map((value) => ({ name: digit.name, value, rows: 0 }));
    byCode.forEach((rows, code) => (terms[levelAt(digit, code)].rows += rows));
    return terms.filter(({ rows }) => rows > 0);
  });
}

/** Every row has one value of a column, so its mean weight can move to the intercept without changing a score. */
function centre(weights: Weights, terms: readonly Term[], name: string): void {
  const levels = terms.flatMap((term, at) => (term.name === name ? [{ column: at + 1, rows: term.rows }] : []));
  const total = levels.reduce((sum, { rows }) => sum + rows, 0);
  for (const own of weights) {
    const mean = levels.reduce((sum, { column, rows }) => sum + own[column] * rows, 0) / total;
    for (const { column } of levels) own[column] -= mean;
    own[0] += mean;
  }
}

function labelsOf(model: Model, joints: readonly Joint[]): Pick<Examples, 'classes' | 'labels'> {
  const digits = joints.flatMap((joint) => joint.digits.map((digit) => ({ ...joint, digit })));
  const [{ codes, size, digit }] = digits.filter((each) => each.digit.name === model.target);
  const classes = model.classes.filter((label) => digit.levels.includes(label));
  const byCode = new Uint8Array(size).map((_, code) => classes.indexOf(String(digit.levels[levelAt(digit, code)])));
  const labels = new Uint8Array(codes.length);
  for (let row = 0; row < labels.length; row++) labels[row] = byCode[codes[row]];
  return { classes, labels };
}

/** Identical rows are one example with a count. */
export function oneHotExamples(model: Model, { joints, counts }: PackedRows): Examples {
  return {
    ...labelsOf(model, joints),
    counts,
    encode({ columns }: OneHotCandidate, part) {
      const found = joints.flatMap((joint) => termsOf(joint, part));
      const terms = columns.flatMap((name) => found.filter((term) => term.name === name));
      const vocabulary = new Vocabulary(terms);
      return {
        vocabulary,
        design: oneHotDesign(joints, vocabulary),
        centre: (weights) => columns.forEach((name) => centre(weights, terms, name)),
      };
    },
  };
}
