import { addEncoded, addSummaries, firstOfEachKey, latestOfEachKey, shardChange, splitIntoShards } from '.';
import {
  concat,
  countBy,
  decodeFrames,
  decodePackedFrame,
  encodeFrame,
  encodeFrames,
  fromRows,
  semiJoin,
  toRows,
} from '@vitalstream/columns';
import fc from 'fast-check';

const people = { name: 'people', key: ['id'], columns: { id: {}, city: {}, age: {} } };

test('summaries too large to add up at once keep every count', () => {
  const ids = 30_000;
  const rows = Array.from({ length: ids }, (_, id) => ({ id: `patient-${id}` }));
  const summary = encodeFrames({ visits: countBy(fromRows(rows, ['id']), ['id']) });
  const copies = 25;
  const { visits } = decodeFrames(addEncoded(Array(copies).fill(summary)));
  expect([visits.length, ...new Set(visits.weights)]).toEqual([ids, copies]);
});

describe('keyed rows', () => {
  test('the first row of a file wins, and rows without a key all count', () => {
    const rows = [1, 2, 1, null, null].map((id, age) => ({ id, age }));
    expect(toRows(firstOfEachKey(people, fromRows(rows, ['id', 'age']))).map(({ age }) => age)).toEqual([0, 1, 3, 4]);
  });

  test('a later file wins in the columns that it has, even with a missing value', () => {
    const earlier = fromRows(
      [1, 2, 3].map((id) => ({ id, city: 'Old', age: 30 })),
      ['id', 'city', 'age'],
    );
    const later = fromRows(
      [
        { id: 2, age: 31 },
        { id: 3, age: null },
        { id: 4, age: 40 },
      ],
      ['id', 'age'],
    );
    expect(toRows(latestOfEachKey(people, [earlier, later]))).toEqual([
      { id: 1, city: 'Old', age: 30 },
      { id: 2, city: 'Old', age: 31 },
      { id: 3, city: 'Old', age: null },
      { id: 4, city: null, age: 40 },
    ]);
  });
});

describe('a sharded data set', () => {
  const columns = { patient: {}, day: {}, finding: {} };
  const summary = {
    id: 'scanned',
    summarise: ({ visits, scans }) => countBy(semiJoin(visits, scans, ['patient']), ['finding']),
  };
  const dataset = {
    shardBy: 'patient',
    tables: ['visits', 'scans'].map((name) => ({ name, key: ['patient', 'day'], columns })),
    analyses: [{ summaries: [summary] }],
  };
  const row = fc.record({
    patient: fc.constantFrom(...'abcdefgh'),
    day: fc.nat(3),
    finding: fc.constantFrom('x', 'y', 'z'),
  });
  const file = fc.record({
    table: fc.constantFrom(...dataset.tables),
    rows: fc.array(row),
    before: fc.boolean(),
    after: fc.boolean(),
    moved: fc.integer({ min: -2, max: 2 }),
  });
  const counts = (summaries) =>
    Object.fromEntries(toRows(summaries.scanned, 'n').map(({ finding, n }) => [finding, n]));

  test('a change of loads or of their order, added to the old summaries, gives what starting afresh gives', () => {
    fc.assert(
      fc.property(fc.array(file, { maxLength: 6 }), (files) => {
        const segments = files.map(({ table, rows, before, after, moved }, at) => ({
          table: table.name,
          frame: firstOfEachKey(table, fromRows(rows, Object.keys(columns))),
          before: before ? at : -1,
          after: after ? 10 * (at + moved + 2) + at : -1,
        }));
        const afresh = (when) =>
          shardChange(
            dataset,
            'patient',
            segments.map((segment) => ({ ...segment, before: -1, after: segment[when] })),
          );
        expect(counts(addSummaries([afresh('before'), shardChange(dataset, 'patient', segments)]))).toEqual(
          counts(afresh('after')),
        );
      }),
      { seed: 1, numRuns: 300 },
    );
  });

  test('packed ids go to the same shards as strings do', () => {
    const rows = [null, ...Array.from({ length: 500 }, (_, at) => `P${at}`)].map((patient) => ({ patient }));
    const frame = fromRows(rows, ['patient']);
    const split = (whole) => splitIntoShards(dataset, whole).map((shard) => toRows(shard));
    expect(split(decodePackedFrame(encodeFrame(frame)))).toEqual(split(frame));
  });

  test('shards keep every row, and a patient is always in the same one', () => {
    const rows = Array.from({ length: 500 }, (_, day) => ({ patient: `P${day % 100}`, day }));
    const shards = splitIntoShards(dataset, fromRows(rows, ['patient', 'day']));
    expect(toRows(concat(shards)).sort((a, b) => a.day - b.day)).toEqual(rows);
    const homes = (patient) =>
      shards.flatMap((shard, at) => (toRows(shard).some((one) => one.patient === patient) ? [at] : []));
    // Stored data depends on these.
    expect(['P0', 'P1', 'P99'].map(homes)).toMatchInlineSnapshot(`
     [
       [
         8,
       ],
       [
         19,
       ],
       [
         3,
       ],
     ]
    `);
  });
});
