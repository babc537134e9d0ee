import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Catalogue } from '@vitalstream/declarations';
import { build } from 'esbuild';
import { Library } from './library';

const SOURCE = path.resolve(__dirname, '../../../libs/datasets/src');
const page = readFileSync(path.resolve(__dirname, '../../fixtures/extending-1.txt'), 'utf8');
const [analysis, dataset] = Array.from(page.matchAll(/```ts\r?\n(.*?)```/gs), ([, code]) => code);

/** A reader who has followed the page has made them already. */
const unlessMade = (mark: string, edit) => (text) => (text.includes(mark) ? text : edit(text));

const EDITS = {
  [path.join(SOURCE, 'us-mortality/analyses/counts.ts')]: unlessMade('deaths-by-marital-status', (text) =>
    text.replace(/const COUNTS\b.* = \[/, `$&${analysis}`),
  ),
  [path.join(SOURCE, 'index.ts')]: unlessMade(
    'lifeExpectancy',
    (text) =>
      `import { lifeExpectancy } from './life-expectancy';${text.replace(/const DATASETS\b.* = \[/, '$&lifeExpectancy,')}`,
  ),
};

/** The built-in data sets, with the edits that the page asks for made on the way into the bundle. */
async function extendedDatasets() {
  const setup = ({ onResolve, onLoad }) => {
    onResolve({ filter: /^\.\/life-expectancy$/ }, () => ({ path: path.join(SOURCE, 'life-expectancy/index.ts') }));
    onResolve({ filter: /^[^./]/ }, ({ path, kind }) =>
      kind === 'entry-point' ? undefined : { path, external: true },
    );
    // Its own folder does not exist, so its imports are resolved from a neighbour's.
    onLoad({ filter: /life-expectancy.index\.ts$/ }, () => ({
      contents: dataset,
      loader: 'ts',
      resolveDir: path.join(SOURCE, 'audiology'),
    }));
    onLoad(
      { filter: /\.ts$/ },
      ({ path }) => EDITS[path] && { contents: EDITS[path](readFileSync(path, 'utf8')), loader: 'ts' },
    );
  };
  const entryPoints = [path.join(SOURCE, 'index.ts')];
  const { outputFiles } = await build({
    entryPoints,
    bundle: true,
    format: 'cjs',
    platform: 'node',
    write: false,
    define: { 'import.meta.url': JSON.stringify(__filename) },
    plugins: [{ name: 'edits', setup }],
  });
  const module = { exports: { DATASETS: [] } };
  new Function('module', 'require', outputFiles[0].text)(module, require);
  return module.exports.DATASETS;
}

test("the first release's examples of an analysis and of a data set work as they were written", async () => {
  const library = new Library(new Catalogue(await extendedDatasets()));
  await library.load([
    'current_data_year,sex,day_of_week_of_death,icd_code_10th_revision,marital_status',
    ...['F,1,I251,M', 'F,1,I251,M', 'F,1,I251,W', 'M,1,I251,W'].map((row) => `2015,${row}`),
  ]);
  await library.load(['Entity,Year,Life expectancy', 'Japan,2019,84.4', 'FRA,2019,82.7', 'Japan,2018,84.2']);

  expect(
    library.values('us-mortality/deaths-by-marital-status', { sex: 'female' }, ['marital_status', 'sex', 'deaths']),
  ).toEqual([
    ['M', 'F', 2],
    ['W', 'F', 1],
  ]);
  expect(library.values('life-expectancy/trend', { country: 'Japan' })).toEqual([
    ['JPN', 2018, 84.2],
    ['JPN', 2019, 84.4],
  ]);
});
