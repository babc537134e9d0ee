import { cpSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { DATASETS } from '@vitalstream/datasets';
import { findAnalysis, findDataset } from '@vitalstream/declarations';
import { cleanUp, scratchFolder } from '../support/product';
import { DASHBOARDS, INFINITY, QUERIES, queriesOf } from './support/dashboards';
import { inRepository, readYaml, run } from './support/tools';

const generate = (...args: string[]) => run(process.execPath, ['deploy/grafana/generate.mjs', ...args]);

afterAll(cleanUp);

describe('the dashboards', () => {
  it('are what their code generates', () => {
    expect(generate('--check')).toEqual({ code: 0, output: '' });
  });

  it('fail that check when one was edited, or has no code', () => {
    const folder = scratchFolder();
    cpSync(inRepository(DASHBOARDS), folder, { recursive: true });
    for (const name of ['models.json', 'stray.json']) writeFileSync(path.join(folder, name), '{}');
    const { code, output } = generate('--check', folder);
    expect([code, output.match(/\w+\.json/g)]).toEqual([1, ['models.json', 'stray.json']]);
  });

  it('query the provisioned data sources, and no other', () => {
    const { datasources } = readYaml('deploy/grafana/provisioning/datasources/vitalstream.yml');
    const used = QUERIES.flatMap(({ datasource, panel }) => [datasource, panel.datasource]);
    const nameOf = ({ type, uid }) => `${type} ${uid}`;
    expect(new Set(used.map(nameOf))).toEqual(new Set(datasources.map(nameOf)));
  });

  it('show results of every data set', () => {
    const shown = queriesOf(INFINITY).flatMap(({ url }) => /^\/v1\/results\/([^/]+)/.exec(url)?.[1] ?? []);
    expect(new Set(shown)).toEqual(new Set(DATASETS.map(({ id }) => id)));
  });

  it('name, in a panel without rows, the tables that its result needs', () => {
    const results = queriesOf(INFINITY).filter(({ root_selector }) => root_selector === 'rows');
    const listingMissing = queriesOf(INFINITY).flatMap(({ url, root_selector }) =>
      root_selector === 'missing' ? url : [],
    );
    expect(results.length).toBeGreaterThan(10);
    for (const { url, panel } of results) {
      const [dataset, id] = url.split(/[/?]/).slice(3);
      const { needs } = findAnalysis(findDataset(DATASETS, dataset), id);
      for (const table of needs) expect(panel.fieldConfig.defaults.noValue).toContain(table);
      expect([url, listingMissing.includes(url)]).toEqual([url, needs.length > 1]);
    }
  });

  it('give no two columns of a panel one heading, as Infinity would keep only one of them', () => {
    for (const { columns } of queriesOf(INFINITY)) {
      const headings = columns.map(({ text }) => text);
      expect(headings).toEqual([...new Set(headings)]);
    }
  });
});
