import { where } from '@vitalstream/columns';
import type { Result } from '@vitalstream/contract';
import type { Analysis, Input, Output, Predictor } from '@vitalstream/declarations';
import { checkEnoughValues, conditionsOf, type Query, readParameters } from './parameters';
import { provenanceOf, withRemarks } from './provenance';
import type { Publication } from './publication';
import { contenders, describeColumns, labelRows, sortRows } from './rows';

export interface Question {
  /** The analysis's own parameters. */
  query?: Query;
  limit?: number;
  model?: Predictor;
}

function compute(
  analysis: Analysis,
  publication: Publication,
  parameters: Input['parameters'],
  model?: Predictor,
): Output {
  checkEnoughValues(analysis.parameters, parameters);
  if (analysis.model && !model) {
    return { rows: [], notes: [`This result rests on the model ${analysis.model}, which has not been trained yet.`] };
  }
  const conditions = Object.entries(conditionsOf(analysis.parameters, parameters));
  return analysis.compute({
    parameters,
    model,
    tables: publication,
    summary: (summary) => publication.summary(summary),
    filter: (frame) => where(frame, Object.fromEntries(conditions.filter(([name]) => name in frame.columns))),
  });
}

/** Answers an analysis from one publication. */
export function evaluate(
  analysis: Analysis,
  publication: Publication,
  { query = {}, limit, model }: Question = {},
): Result {
  const parameters = readParameters(analysis.parameters, query, publication, ['limit', 'live', 'format']);
  const provenance = provenanceOf(publication, analysis.needs, analysis.uses);
  const output: Output =
    provenance.missing.length > 0 ? { rows: [] } : compute(analysis, publication, parameters, model);
  const columns = { ...analysis.columns, ...analysis.columnsFor?.(parameters) };
  const { ranking } = analysis;
  const measure = typeof ranking?.by === 'function' ? ranking.by(parameters) : ranking?.by;
  const cut = limit ?? ranking?.limit;
  const rows = sortRows(contenders(output.rows, measure, cut), columns, measure).slice(0, cut);
  return {
    dataset: publication.dataset.id,
    analysis: analysis.id,
    title: analysis.title,
    columns: describeColumns(columns),
    rows: labelRows(rows, columns, publication),
    total: output.rows.length,
    summary: output.summary ?? {},
    ...withRemarks(provenance, output),
    leftOut: output.leftOut ?? {},
    model: analysis.model && model ? { name: analysis.model, version: model.version } : undefined,
  };
}
