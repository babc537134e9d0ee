import type { Result } from '@vitalstream/contract';
import { type Analysis, findTable, type Input, type Output, type Predictor } from '@vitalstream/declarations';
import type { Parameters } from '@vitalstream/query';
import { AnalysisFilters, type Scanned } from './analysis-filters';
import { checkEnoughValues, readArguments } from './parameters';
import { provenanceOf, withRemarks } from './provenance';
import type { Publication } from './publication';
import { contenders, describeColumns, labelRows, sortRows } from './rows';
import { isPublic, remarksWithoutFigures, suppressOutput, suppressSaved } from './small-cells';

export interface Question {
  /** The analysis's own parameters. */
  query?: Parameters;
  limit?: number;
  model?: Predictor;
  /** What `scansFor` asks for, which is nothing unless a filter names a column that the summaries lack. */
  scanned?: Scanned;
  /** Counts below this are suppressed. */
  minCell?: number;
}

function compute(analysis: Analysis, input: Input): Output {
  checkEnoughValues(analysis.parameters, input.parameters);
  if (analysis.model && !input.model) {
    return { rows: [], notes: [`This result rests on the model ${analysis.model}, which has not been trained yet.`] };
  }
  return analysis.compute(input);
}

/** Answers an analysis from one publication. */
export function evaluate(
  analysis: Analysis,
  publication: Publication,
  { query = {}, limit, model, scanned, minCell }: Question = {},
): Result {
  const read = readArguments(analysis.parameters, query, publication);
  const { parameters } = read;
  const filters = new AnalysisFilters(publication, read, scanned);
  const below = isPublic(publication.dataset, analysis) ? undefined : minCell;
  const traced = provenanceOf(publication, analysis.needs, analysis.uses);
  const provenance = below ? { ...traced, ...remarksWithoutFigures(traced) } : traced;
  const input: Input = {
    parameters,
    model,
    tables: publication,
    unjudgeable: (frame) => filters.unjudgeable(frame),
    answered: scanned?.answer?.rows,
    summary: (summary) => filters.summary(summary),
    filter: (frame) => filters.filter(frame),
  };
  const computed: Output = provenance.missing.length > 0 ? { rows: [] } : compute(analysis, input);
  const whole = { ...computed, columns: { ...analysis.columns, ...analysis.columnsFor?.(parameters) } };
  // Suppression comes first, so that the order gives no count away.
  const { columns, ...output } = below ? suppressOutput(publication.dataset, whole, below) : whole;
  const { table } = findTable([publication.dataset], analysis.needs[0] ?? publication.dataset.tables[0].name);
  // A saved query's answer has accounted for its filters and years itself.
  const saved = scanned?.answer && below ? suppressSaved(scanned.answer, below) : scanned?.answer;
  const unjudged = saved ?? filters.remarks(table, output.leftOut, below);
  const partial = saved ?? filters.partialYears(table, columns.year && output.rows.map(({ year }) => year));
  const { ranking } = analysis;
  const measure = typeof ranking?.by === 'function' ? ranking.by(parameters) : ranking?.by;
  const cut = limit ?? ranking?.limit;
  const order = measure ? [{ column: measure, descending: true }] : [];
  const rows = sortRows(contenders(output.rows, measure, cut), columns, order).slice(0, cut);
  return {
    dataset: publication.dataset.id,
    analysis: analysis.id,
    title: analysis.title,
    columns: describeColumns(columns),
    rows: labelRows(rows, columns, publication),
    total: output.rows.length,
    summary: output.summary ?? {},
    ...withRemarks(provenance, output, unjudged, partial),
    leftOut: unjudged.leftOut,
    partialYears: partial.partialYears,
    model: analysis.model && model ? { name: analysis.model, version: model.version } : undefined,
  };
}
