import { type Result, resultQuerySchema } from '@vitalstream/contract';
import { type Analysis, type Dataset, findAnalysis } from '@vitalstream/declarations';
import { Ledger } from '@vitalstream/ledger';
import { ModelStore, ServedModels } from '@vitalstream/model-store';
import { parametersOf, splitOptions } from '@vitalstream/query';
import { csvLine } from '@vitalstream/results';
import type { Settings } from '@vitalstream/settings';
import { LiveViews } from '@vitalstream/snapshots';
import { BUILT_IN } from '../catalogue';
import { readStore } from '../local';
import { questionsOn, UNTIL_DONE } from '../local-questions';
import { printJson, printTable } from '../print';
import { pairsOf, printAnswer } from '../print-answer';
import type { Format, Place } from '../program';
import { Remote } from '../remote';

function listAnalyses(format: Format): void {
  const analyses = BUILT_IN.datasets.flatMap((dataset) =>
    dataset.analyses.map(({ id, title, parameters }) => ({
      analysis: `${dataset.id}/${id}`,
      title,
      parameters: Object.keys(parameters),
    })),
  );
  if (format === 'json') return printJson({ analyses });
  const head = ['analysis', 'title', 'parameters'];
  const rows = analyses.map(({ analysis, title, parameters }) => [analysis, title, parameters.join(' ')]);
  if (format === 'csv') process.stdout.write([head, ...rows].map(csvLine).join(''));
  else printTable(head, rows);
}

function evaluateLocally(
  dataset: Dataset,
  analysis: Analysis,
  pairs: [string, string][],
  settings: Settings,
): Promise<Result> {
  const [{ live, limit }, query] = splitOptions(resultQuerySchema, parametersOf(pairs));
  return readStore(settings, async (store) => {
    const { assembler, publications, questions } = questionsOn(store, settings);
    const publication = await (live ? new LiveViews(new Ledger(store), publications, assembler) : publications).current(
      dataset,
    );
    const { evaluate } = await new ServedModels(new ModelStore(store)).evaluator(analysis, publication);
    return evaluate({ query, limit, scanned: await questions.scansFor(analysis, publication, query)?.(UNTIL_DONE) });
  });
}

export async function result(
  name: string | undefined,
  parameters: string[],
  settings: Settings,
  { url, format }: Place & { format: Format },
): Promise<void> {
  if (name === undefined) return listAnalyses(format);
  const [datasetId, analysisId = ''] = name.split(/\/(.*)/s);
  const pairs = pairsOf(parameters);
  const dataset = BUILT_IN.dataset(datasetId);
  const analysis = findAnalysis(dataset, analysisId);
  const answer = url
    ? await new Remote(url, settings.token).call<Result>(['results', dataset.id, analysis.id], { query: pairs })
    : await evaluateLocally(dataset, analysis, pairs, settings);
  await printAnswer(answer, format);
}
