import { emptyTally } from '@vitalstream/cleaning';
import { encodeFrames } from '@vitalstream/columns';
import { DATASETS } from '@vitalstream/datasets';
import { findDataset } from '@vitalstream/declarations';
import { sourcesOf } from '@vitalstream/ledger';
import { NO_MANIFEST, Publication } from '@vitalstream/results';
import { LiveViews } from './live';

const dataset = findDataset(DATASETS, 'us-mortality');

/** A file of one load. Files of one `content` are duplicates, which shows early only if they have one `opening`. */
function file(name, phase, { content = name, opening = content, unpublished = {} } = {}) {
  const checksum = phase === 'reading' ? undefined : content;
  const load = { id: name, dataset: dataset.id, table: 'deaths', chunks: 1, tally: emptyTally(), opening, checksum };
  return { name, latest: { phase, order: name.charCodeAt(0), loads: [load] }, unpublished };
}

/** The files of the live view, when the publication was made of `published` and the ledger has moved on to `now`. */
async function liveFiles(published, now) {
  const publication = new Publication(dataset, { ...NO_MANIFEST, sources: sourcesOf(published, dataset.id) }, {});
  const [ledger, publications, assembler] = [
    { all: async () => now },
    { current: async () => publication, snapshot: async (manifest) => ({ manifest }) },
    { assemble: async () => encodeFrames({}) },
  ] as never[];
  const view = await new LiveViews(ledger, publications, assembler).current(dataset);
  return view.manifest.sources.map((source) => source.file);
}

describe('a live view', () => {
  const a = file('a', 'admitted');

  it('adds a new file that is being read', async () => {
    expect(await liveFiles([a], [a, file('b', 'reading')])).toEqual(['a', 'b']);
  });

  it('keeps a file that was published after the pointer was read', async () => {
    expect(await liveFiles([], [a])).toEqual(['a']);
  });

  it('leaves out a duplicate, by its opening or by its checksum', async () => {
    expect(await liveFiles([a], [a, file('b', 'reading', { content: 'a' })])).toEqual(['a']);
    expect(await liveFiles([a], [a, file('b', 'sealed', { content: 'a', opening: 'packed' })])).toEqual(['a']);
    const admitted = file('b', 'admitted', { content: 'a', opening: 'packed', unpublished: { [dataset.id]: '1' } });
    expect(await liveFiles([a], [a, admitted])).toEqual(['a']);
  });

  it('does not count a file under its old name and its new one', async () => {
    const deleted = { name: 'a', unpublished: { [dataset.id]: '1' } };
    expect(await liveFiles([a], [deleted, file('b', 'reading', { content: 'a' })])).toEqual(['b']);
  });
});
