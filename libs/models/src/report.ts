import type { Value } from '@vitalstream/columns';
import type { Model, Tables } from '@vitalstream/declarations';
import type { Metrics, Report } from './card';
import type { Examples } from './encoding/examples';
import type { Term } from './encoding/vocabulary';
import type { Fitted } from './predict';
import { rowsByClass } from './split';

const FEATURES_PER_CLASS = 10;
/** A rarer feature's weight is mostly chance, and a rarer name points to a person. */
const enoughRows = (total: number) => Math.max(5, total / 1000);
const FEW_TEST_ROWS = 30;

const labelOf = ({ table }: Model, name: string, value: Value, tables: Tables) =>
  value === null ? null : (table.columns[name]?.label?.(value, tables) ?? null);

export function describeClasses(model: Model, examples: Examples, tables: Tables): Report['classes'] {
  const { classes, labels, counts } = examples;
  const rows = rowsByClass(labels, counts, classes.length);
  return classes.map((value, at) => ({ value, label: labelOf(model, model.target, value, tables), rows: rows[at] }));
}

export function describeInputs(model: Model, { terms }: Fitted, tables: Tables): Report['inputs'] {
  return model.inputs.map((name) => {
    const { title, type, choices } = model.table.columns[name];
    const seen = terms.flatMap((term) => (term.name === name ? (term.value ?? []) : []));
    // Free text is left open, and the card then holds no word of any record.
    const values = choices ?? (type !== 'text' && seen.length > 0 ? seen : undefined);
    return {
      name,
      title,
      type,
      choices: values?.map((value) => ({ value, label: labelOf(model, name, value, tables) })),
    };
  });
}

function inWords(model: Model, { name, value }: Term, tables: Tables): string {
  const title = model.table.columns[name]?.title ?? name;
  return value === undefined ? title : `${title}: ${labelOf(model, name, value, tables) ?? value ?? 'missing'}`;
}

export function weightiestFeatures(model: Model, fitted: Fitted, rows: number, tables: Tables): Report['features'] {
  const { classes, terms, weights } = fitted;
  const byClass = weights.length === 1 ? [weights[0].map((weight) => -weight), weights[0]] : weights;
  return classes.flatMap((label, output) =>
    terms
      .map((term, at) => ({ term, weight: byClass[output][at + 1] }))
      .filter(({ term, weight }) => weight > 0 && term.rows >= enoughRows(rows))
      .sort((a, b) => b.weight - a.weight)
      .slice(0, FEATURES_PER_CLASS)
      .map(({ term, weight }) => ({ class: label, feature: inWords(model, term, tables), weight })),
  );
}

export function notesOn(model: Model, classes: readonly string[], metrics: Metrics, tables: Tables): string[] {
  const unloaded = model.uses.filter((table) => !tables.has(table));
  const absent = model.classes.filter((label) => !classes.includes(label));
  const scarce = metrics.by_class.filter(({ rows }) => rows < FEW_TEST_ROWS).map((each) => each.class);
  return [
    unloaded.length > 0 && `It was trained without ${unloaded.join(', ')}. Load them to add their features.`,
    absent.length > 0 && `No row has ${model.target} ${absent.join(' or ')}, so that is never predicted.`,
    scarce.length > 0 && `Recall is rough for ${scarce.join(', ')}, with under ${FEW_TEST_ROWS} test rows each.`,
    metrics.log_loss >= metrics.baseline_log_loss && 'On the test rows it does no better than the class shares alone.',
  ].filter((note) => note !== false);
}
