import { createHash } from 'node:crypto';
import { decodeFrames } from '@vitalstream/columns';
import { type Dataset, findTable } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import {
  contentOf,
  type FileEntry,
  isSettled,
  type Ledger,
  publishedLoadOf,
  servingOf,
  sourcesOf,
} from '@vitalstream/ledger';
import { intactSegments } from '@vitalstream/loads';
import { Publication, type PublishedLoad } from '@vitalstream/results';
import { fingerprintOf } from '@vitalstream/summaries';
import type { Assembler } from './assembler';
import type { Publications } from './publications';

/** The loads of new files that are on their way. What may replace other rows is not one, nor what looks like a duplicate. */
function streamingLoads(entries: readonly FileEntry[], dataset: Dataset): PublishedLoad[] {
  const served = entries.flatMap((entry) => servingOf(entry)?.loads ?? []);
  const openings = new Set(served.map(({ opening }) => opening));
  const contents = new Set(served.map(contentOf));
  return entries
    .filter((entry) => !isSettled(entry) && !servingOf(entry))
    .flatMap(({ name, latest }) => (latest ? [{ file: name, version: latest }] : []))
    .sort((a, b) => a.version.order - b.version.order)
    .flatMap(({ file, version }) => version.loads.map((load) => ({ file, version, load })))
    .filter(({ load }) => load.dataset === dataset.id && load.chunks > 0 && !contents.has(contentOf(load)))
    .filter(({ load }) => !findTable([dataset], load.table).table.replaces)
    .filter(({ load }) => !openings.has(load.opening) && openings.add(load.opening))
    .map(({ file, version, load }) => publishedLoadOf(file, version, load));
}

/**
 * What counts in a data set, with what has streamed in of new files on top. Nothing of it is stored. Both parts come
 * from one reading of the ledger, so that a file which is published meanwhile is neither missed nor counted twice.
 */
export class LiveViews {
  private readonly views = new Map<string, Publication>();
  private readonly underway = new Map<string, Promise<Publication>>();

  constructor(
    private readonly ledger: Ledger,
    private readonly publications: Publications,
    private readonly assembler: Assembler,
  ) {}

  async current(dataset: Dataset): Promise<Publication> {
    const published = await this.publications.current(dataset);
    const entries = await this.ledger.all();
    const sources = [...sourcesOf(entries, dataset.id), ...streamingLoads(entries, dataset)];
    const publishedLoads = new Set(published.manifest.sources.map(({ load }) => load));
    const streaming = sources.filter(({ load }) => !publishedLoads.has(load)).map(({ file }) => file);
    if (streaming.length === 0) {
      this.views.delete(dataset.id);
      return published;
    }
    const parts = sources.map(({ load, chunks }) => `${load}/${chunks}`);
    const id = createHash('sha256')
      .update([published.manifest.id, ...parts].join())
      .digest('hex');
    const last = this.views.get(dataset.id);
    if (last?.manifest.id === id) return last;
    // Readers share the view that is being made, so that they cannot starve the load that they watch.
    let view = this.underway.get(dataset.id);
    if (!view) {
      view = this.assemble(published, id, sources, streaming).finally(() => this.underway.delete(dataset.id));
      this.underway.set(dataset.id, view);
    }
    return view;
  }

  private async assemble(
    published: Publication,
    id: string,
    sources: PublishedLoad[],
    streaming: string[],
  ): Promise<Publication> {
    const { dataset } = published;
    try {
      const frames = await this.assembler.assemble(
        dataset,
        await this.publications.snapshot(published.manifest),
        sources,
      );
      const manifest = {
        ...published.manifest,
        id,
        fingerprint: fingerprintOf(dataset),
        sources,
        merged: intactSegments(published.manifest, sources),
      };
      const view = new Publication(dataset, manifest, decodeFrames(frames), streaming);
      this.views.set(dataset.id, view);
      return view;
    } catch (error) {
      // A file that is past a limit is about to be refused, and shows nothing meanwhile.
      if (error instanceof Refusal) return published;
      throw error;
    }
  }
}
