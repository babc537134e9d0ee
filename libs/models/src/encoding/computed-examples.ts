import { compareValues, type Frame, toRows } from '@vitalstream/columns';
import type { Feature, Model, Tables } from '@vitalstream/declarations';
import { featuresOf } from '../candidates';
import type { Examples } from './examples';
import { sparseDesign } from './sparse-design';
import { Vocabulary } from './vocabulary';

/** Keeps an object for each row, so that a candidate may compute any feature from it. */
export function computedExamples(model: Model, labelled: Frame, tables: Tables): Examples {
  const order = [model.target, ...model.inputs];
  const rows = toRows(labelled).sort((a, b) =>
    order.reduce((found, name) => found || compareValues(a[name], b[name]), 0),
  );
  const classes = model.classes.filter((label) => rows.some((row) => row[model.target] === label));
  const computed = new Map<string, Feature[][]>();
  return {
    classes,
    labels: Uint8Array.from(rows, (row) => classes.indexOf(String(row[model.target]))),
    counts: new Uint8Array(rows.length).fill(1),
    encode(candidate, part) {
      const features = computed.get(candidate.id) ?? rows.map((row) => featuresOf(candidate, row, tables));
      computed.set(candidate.id, features);
      const vocabulary = Vocabulary.learn(features, part);
      const cells = features.map((own) => vocabulary.encode(own));
      return { vocabulary, design: sparseDesign(cells, vocabulary.width) };
    },
  };
}
