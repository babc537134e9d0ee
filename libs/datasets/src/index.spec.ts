import { isCount } from '@vitalstream/declarations';
import { DATASETS } from '.';

// What the services take for granted of every declaration, and the types cannot hold it to.
const TABLES = DATASETS.flatMap(({ tables }) => tables);
const absentFrom = (known, names) => names.filter((name) => name !== undefined && !Object.hasOwn(known, name));

it('gives each table a name of its own', () => {
  expect(new Set(TABLES.map(({ name }) => name)).size).toBe(TABLES.length);
});

describe.each(TABLES.map((table) => [table.name, table] as const))(
  'the table %s',
  (_, { columns, key = [], layouts }) => {
    it('requires its key', () => {
      expect(key.filter((name) => !columns[name]?.required)).toEqual([]);
    });

    it('reads each of its codes and labels back', () => {
      for (const { choices = [], label, parse } of Object.values(columns)) {
        expect(choices.map((code) => parse(String(code), {}))).toEqual(choices);
        if (label) expect(choices.map((code) => parse(label(code, undefined), {}))).toEqual(choices);
      }
    });

    it('has layouts that name only their own fields and its columns', () => {
      expect(new Set(layouts.map(({ id }) => id)).size).toBe(layouts.length);
      for (const { fields, requires, scope, columns: derived = {}, lacks = [], optional = [] } of layouts) {
        expect(absentFrom(fields, [...requires.flat(), ...(scope?.from ?? [])])).toEqual([]);
        expect(absentFrom(columns, [...Object.keys(derived), ...lacks, ...optional])).toEqual([]);
      }
    });
  },
);

describe.each(DATASETS.map((dataset) => [dataset.id, dataset] as const))(
  'the analyses of %s',
  (_, { tables, analyses }) => {
    it('have ids of their own', () => {
      expect(new Set(analyses.map(({ id }) => id)).size).toBe(analyses.length);
    });

    it.each(analyses.map((analysis) => [analysis.id, analysis] as const))('include a consistent %s', (_, analysis) => {
      const { needs, uses = [], summaries = [], parameters, columns, charts, ranking } = analysis;
      const byName = Object.fromEntries(tables.map((table) => [table.name, table]));
      expect(absentFrom(byName, [...needs, ...uses])).toEqual([]);

      const drawn = charts.flatMap(({ x, y, series, name, intervals = {} }) => [
        x,
        ...y,
        series,
        name,
        ...Object.values(intervals).flat(),
      ]);
      expect(charts).not.toHaveLength(0);
      expect(absentFrom(columns, [...drawn, typeof ranking?.by === 'string' ? ranking.by : undefined])).toEqual([]);

      const filters = Object.keys(parameters).filter((name) => parameters[name].filters && !parameters[name].scans);
      const counted = summaries.filter(isCount).flatMap(({ by }) => by);
      const filterable = counted.length > 0 ? counted : needs.flatMap((name) => Object.keys(byName[name].columns));
      expect(filterable).toEqual(expect.arrayContaining(filters));
    });
  },
);
