import { encodeFrames } from '@vitalstream/columns';
import { Catalogue } from '@vitalstream/declarations';
import { abridge, defaultResults } from './default-results';
import { provenanceOf } from './provenance';
import { NO_MANIFEST, Publication } from './publication';

const analysis = { id: 'all', needs: ['people'], parameters: {}, columns: {}, compute: () => ({ rows: [] }) };
const dataset = { id: 'registry', tables: [{ name: 'people', period: 'year', columns: {} }], analyses: [analysis] };
const sources = Array.from({ length: 2000 }, (_, at) => ({
  ...{ load: `${at}`, file: `f${1000 + at}`, table: 'people', columns: ['year'], rows: 1 },
  ...{ periods: [at < 1997 ? 2020 : 2021], stale: at === 1500 ? 'It is gone.' : undefined },
}));
const manifest = { ...NO_MANIFEST, sources };

test('a note names a few files and counts the rest, and `sources` stays whole', () => {
  expect(provenanceOf(new Publication(dataset, manifest, {}), ['people'])).toMatchObject({
    sources: { length: 2000 },
    cautions: [
      expect.stringMatching(/^The rows of f2500 count as they were first read.* It is gone\.$/),
      expect.stringContaining('year 2020, 2021 (f1000, f1001, f1002, f1003, f1004 and 1,995 more)'),
    ],
  });
});

test('a stored result of very many files names some, says so, and keeps each caution', () => {
  const abridged = abridge(manifest);
  const input = { dataset: 'registry', ...abridged, frames: encodeFrames({}) };
  expect(abridged.manifest.sources.reduce((rows, source) => rows + source.rows, 0)).toBe(2000);
  expect(JSON.parse(defaultResults.run(input, new Catalogue([dataset])).all)).toMatchObject({
    sources: { length: 11 },
    cautions: [expect.stringContaining('f2500'), expect.stringMatching(/year 2020, 2021 \(f1000, .* and more\)/)],
    notes: expect.arrayContaining([expect.stringContaining('names only some')]),
  });
});
