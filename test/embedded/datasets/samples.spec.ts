import { DATASETS, loadSamples } from '@vitalstream/datasets';
import { Library } from './library';

const QUERIES = { 'country-trend': { country: 'FRA' }, compare: { country: 'FRA,JPN' } };
const MODEL = { version: 1, predict: (records) => records.map(() => ({ label: 'W', probabilities: { W: 1 } })) };

async function filesOf(options) {
  const { sampleFiles } = await loadSamples();
  return [...sampleFiles(options)].map(({ content }) => Buffer.concat([...content].map((piece) => Buffer.from(piece))));
}

// Saved queries need the threads of a server, and rates.spec.ts asks them.
const resultsOf = (library, { id, analyses }) =>
  analyses
    .filter(({ query }) => !query)
    .map((analysis) => library.result(`${id}/${analysis.id}`, QUERIES[analysis.id], MODEL));

describe.each(DATASETS.map((dataset) => [dataset.id, dataset] as const))('the samples of %s', (only, dataset) => {
  const library = new Library();
  let files;
  let loads;
  beforeAll(async () => {
    files = await filesOf({ rows: 6000, seed: 1, only });
    loads = [];
    for (const file of files) loads.push(await library.load(file));
  });

  it('depend on the seed alone', async () => {
    const equalsFirst = async (seed) =>
      Buffer.concat(await filesOf({ rows: 6000, seed, only })).equals(Buffer.concat(files));
    expect([await equalsFirst(1), await equalsFirst(2)]).toEqual([true, false]);
  });

  it('have no bad row or value', () => {
    expect(loads.flatMap(({ rejects, unusable }) => [...rejects, ...Object.keys(unusable)])).toEqual([]);
  });

  it('give every analysis rows, with a value in each column', () => {
    const empty = resultsOf(library, dataset).flatMap(({ analysis, columns, rows }) =>
      columns.filter(({ name }) => rows.every((row) => row[name] === null)).map(({ name }) => `${analysis} ${name}`),
    );
    expect(empty).toEqual([]);
  });

  it('give the same results when their tables are exported and loaded again', async () => {
    const again = await Library.of(...library.exports(dataset));
    const essentials = ({ analysis, rows, summary, notes }) => ({ analysis, rows, summary, notes });
    expect(resultsOf(again, dataset).map(essentials)).toEqual(resultsOf(library, dataset).map(essentials));
    expect(again.exports(dataset).map(String)).toEqual(library.exports(dataset).map(String));
  });
});

it('makes a population that gives the deaths a plausible rate', async () => {
  const library = await Library.of(...(await filesOf({ rows: 30_000, seed: 1, only: 'us-mortality' })));
  const { rows, notes } = library.result('us-mortality/death-rates');
  expect(rows.filter(({ adjusted_rate }) => adjusted_rate > 600 && adjusted_rate < 1000)).toHaveLength(12);
  expect(notes.join()).not.toMatch(/partial/);
});

it.each([
  ['icd10_titles', 'Code,Description', 'C37,=Thymus'],
  ['code_labels', 'field,code,label', 'sex,F,"Female, all"'],
  ['state_population', 'NAME,POPESTIMATE2015', 'Vermont,600000'],
  ['shootings', 'name,date,state', '@Demo,2015-01-20,VT'],
])('reads its own export of %s, which the samples do not show', async (name, ...lines) => {
  const dataset = DATASETS.find(({ tables }) => tables.some((table) => table.name === name));
  const [exported] = (await Library.of(lines)).exports(dataset);
  const again = new Library();
  expect(await again.load(exported)).toMatchObject({ table: { name }, accepted: 1, warnings: [] });
  expect(String(again.exports(dataset)[0])).toBe(String(exported));
});
