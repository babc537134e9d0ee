import { type Result, resultQuerySchema } from '@vitalstream/contract';
import { type Analysis, type Dataset, findAnalysis } from '@vitalstream/declarations';
import { Invalid } from '@vitalstream/errors';
import { Ledger } from '@vitalstream/ledger';
import { LoadStore } from '@vitalstream/loads';
import { ModelStore, ServedModels } from '@vitalstream/model-store';
import { csvLine, csvOf, fieldsOf } from '@vitalstream/results';
import type { Parameters as Query } from '@vitalstream/query';
import type { Settings } from '@vitalstream/settings';
import { Assembler, LiveViews, Publications } from '@vitalstream/snapshots';
import { BUILT_IN } from '../catalogue';
import { readStore } from '../local';
import { printable, printJson, printTable, shown } from '../print';
import type { Format, Place } from '../program';
import { Remote } from '../remote';
import { startThreads } from '../threads';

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

function pairOf(text: string): [string, string] {
  const match = /^([^=]+)=(.*)$/s.exec(text);
  if (!match) throw new Invalid(`A parameter is written name=value, such as year=2015, not "${text}".`);
  return [match[1], match[2]];
}

function evaluateLocally(
  dataset: Dataset,
  analysis: Analysis,
  pairs: [string, string][],
  settings: Settings,
): Promise<Result> {
  const options = resultQuerySchema.safeParse(Object.fromEntries(pairs));
  if (!options.success)
    throw new Invalid(options.error.issues.map(({ path, message }) => `${path.join('.')}: ${message}.`).join(' '));
  const own = pairs.filter(([name]) => !Object.hasOwn(resultQuerySchema.shape, name));
  const query: Query = Object.fromEntries(
    own.map(([name]) => [name, own.filter(([other]) => other === name).map(([, value]) => value)]),
  );
  return readStore(settings, async (store) => {
    const publications = new Publications(store);
    const live = () =>
      new LiveViews(
        new Ledger(store),
        publications,
        new Assembler(new LoadStore(store), startThreads(settings, { lazy: true })),
      );
    const publication = await (options.data.live ? live() : publications).current(dataset);
    const { evaluate } = await new ServedModels(new ModelStore(store)).evaluator(analysis, publication);
    return evaluate({ query, limit: options.data.limit });
  });
}

function remarksOn({ missing, notes }: Result): string[] {
  return [
    ...(missing.length > 0 ? [`Still to be loaded: ${missing.join(', ')}.`] : []),
    ...notes.map((note) => `Note: ${printable(note)}`),
  ];
}

function printResult(answer: Result): void {
  const fields = fieldsOf(answer);
  const types = new Map(answer.columns.map(({ name, type }) => [name, type]));
  const cell = (field: string, row: Result['rows'][number]) => {
    return row[field] === null && types.has(field)
      ? '(missing)'
      : shown(row[field], { isYear: /(^|_)year$/.test(field) });
  };
  console.log(answer.title);
  printTable(
    fields,
    answer.rows.map((row) => fields.map((field) => cell(field, row))),
    (at) => /integer|number/.test(types.get(fields[at]) ?? ''),
  );
  if (answer.total > answer.rows.length)
    console.log(`${answer.rows.length} of ${shown(answer.total)} rows. Add limit=${answer.total} for all.`);
  for (const [name, value] of Object.entries(answer.summary))
    console.log(`${name}: ${printable(JSON.stringify(value) ?? '')}`);
  for (const remark of remarksOn(answer)) console.log(remark);
  if (answer.sources.length > 0) console.log(`Sources: ${printable(answer.sources.join(', '))}`);
}

export async function result(
  name: string | undefined,
  parameters: string[],
  settings: Settings,
  { url, format }: Place & { format: Format },
): Promise<void> {
  if (name === undefined) return listAnalyses(format);
  const [datasetId, analysisId = ''] = name.split(/\/(.*)/s);
  const pairs = parameters.map(pairOf);
  if (pairs.some(([parameter]) => parameter === 'format'))
    throw new Invalid('Give the format as --format table, csv or json.');
  const dataset = BUILT_IN.dataset(datasetId);
  const analysis = findAnalysis(dataset, analysisId);
  const answer = url
    ? await new Remote(url, settings.token).call<Result>(['results', dataset.id, analysis.id], { query: pairs })
    : await evaluateLocally(dataset, analysis, pairs, settings);
  if (format === 'json') return printJson(answer);
  if (format === 'table') return printResult(answer);
  process.stdout.write(csvOf(answer));
  for (const remark of remarksOn(answer)) console.error(remark);
}
