import type { AnalysisInfo, ParameterInfo } from '@vitalstream/contract';
import type { Chart } from '../../charts/chart';
import { FAMILIAR } from '../../charts/narrow';

/** The values of an analysis's parameters, as the API takes them. */
export type Selection = Record<string, string[]>;

function startingValues({ values = [], atLeast, multiple }: ParameterInfo): string[] {
  const offered = values.filter(({ value }) => value !== null).map(({ value }) => String(value));
  const inOrder = new Set([...FAMILIAR.filter((value) => offered.includes(value)), ...offered]);
  return [...inOrder].slice(0, multiple ? Math.max(atLeast, FAMILIAR.length) : 1);
}

export function selectionOf(analysis: AnalysisInfo, query: URLSearchParams): Selection {
  return Object.fromEntries(
    analysis.parameters.map((parameter) => {
      const given = query.getAll(parameter.name).filter(Boolean);
      if (given.length > 0) return [parameter.name, given];
      return [
        parameter.name,
        parameter.default?.map(String) ?? (parameter.atLeast > 0 ? startingValues(parameter) : []),
      ];
    }),
  );
}

/** A parameter whose values are a chart's measures, such as what to rank by, also chooses the measure to draw. */
export const measureParameter = (analysis: AnalysisInfo, chart: Chart | undefined): ParameterInfo | undefined =>
  analysis.parameters.find(
    ({ values }) =>
      chart?.pick && values?.length === chart.y.length && values.every(({ value }) => chart.y.includes(String(value))),
  );
