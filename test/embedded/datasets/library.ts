import { cleanChunk, refusalFor, refusalForNoRows, warningsFor } from '@vitalstream/cleaning';
import { concat, decodeFrame, decodeFrames, encodeFrame } from '@vitalstream/columns';
import { DATASETS } from '@vitalstream/datasets';
import { Catalogue, findAnalysis } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { readMembers } from '@vitalstream/formats';
import { kindOf, LoadStore, segmentsOf } from '@vitalstream/loads';
import { scanFrame } from '@vitalstream/query';
import { csvLine, csvRows, evaluate, NO_MANIFEST, Publication, scansFor } from '@vitalstream/results';
import { Assembler } from '@vitalstream/snapshots';
import { SqliteStore } from '@vitalstream/store';
import { fingerprintOf, frameOf } from '@vitalstream/summaries';

async function readAll(body) {
  const pieces = [];
  for (;;) {
    const piece = Buffer.alloc(1 << 16);
    const length = await body.read(piece);
    if (length === 0) return Buffer.concat(pieces);
    pieces.push(piece.subarray(0, length));
  }
}

/** The product's readers, cleaner, assembler and results without the services between them, so that a test takes milliseconds. */
export class Library {
  private readonly loads = [];
  private readonly store = new LoadStore(new SqliteStore(':memory:'));
  private readonly rows = new Map();
  private readonly snapshots = new Map();
  private readonly workers = {
    threads: 1,
    run: async (task, input) => task.run(input, this.catalogue),
    close: async () => {},
  };

  constructor(private readonly catalogue = new Catalogue(DATASETS)) {}

  static async of(...files) {
    const library = new Library();
    for (const file of files) await library.load(file);
    return library;
  }

  /** Takes a file's bytes, or its lines. */
  async load(content) {
    const bytes = Array.isArray(content) ? Buffer.from(`${content.join('\n')}\n`) : content;
    const file = { size: bytes.length, read: async (into, position) => bytes.subarray(position).copy(into) };
    let main;
    for await (const { reading, body, extra } of readMembers(file, 'file', {
      tables: this.catalogue.tables,
      conventions: {},
      warn() {},
    })) {
      const { dataset, table } = this.catalogue.table(reading.table);
      const { frame, tally, rejects } = cleanChunk(this.catalogue, reading, await readAll(body));
      const refusal = refusalFor(table, tally);
      if (refusal) throw new Refusal(refusal.text);
      const found = await this.publish(dataset, table, frame);
      const warnings = [
        ...warningsFor(table, tally).map(({ text }) => text),
        ...found.map(({ text, example }) => `${text} ${example}`),
      ];
      const kept = decodeFrame(encodeFrame(frame));
      this.loads.push({
        table,
        frame: kept,
        layout: reading.layout,
        ...tally,
        rejects,
        warnings,
        noRows: refusalForNoRows([tally])?.text,
      });
      if (!extra) main = this.loads.at(-1);
    }
    return main;
  }

  result(path, query = {}, model = undefined) {
    const [datasetId, analysisId] = path.split('/');
    const dataset = this.catalogue.dataset(datasetId);
    const [analysis, publication] = [findAnalysis(dataset, analysisId), this.publicationOf(dataset)];
    const scans = scansFor(analysis, publication, query);
    const summaries = new Map(scans.map(({ id, table, plan }) => [id, scanFrame(table, this.rowsOf(table), plan)]));
    return evaluate(analysis, publication, { query, model, scanned: { summaries } });
  }

  /** A result's rows as lists of their values, without labels. `names` picks the columns. */
  values(path, query = {}, names = undefined) {
    const { rows, columns } = this.result(path, query);
    return rows.map((row) => (names ?? columns.map(({ name }) => name)).map((name) => row[name]));
  }

  /** Each loaded table of a data set, as the CSV that the API exports. */
  exports(dataset) {
    return dataset.tables
      .filter((table) => this.rows.has(table))
      .map((table) => {
        const names = Object.keys(table.columns);
        return Buffer.from(csvLine(names) + csvRows(this.rowsOf(table), names));
      });
  }

  private rowsOf(table) {
    return concat((this.rows.get(table) ?? []).map((part) => frameOf(table, part)));
  }

  /** Stores a load as one chunk, admits it, and assembles its data set's next snapshot from the last. */
  private async publish(dataset, table, frame) {
    const [kind, storage] = [kindOf(dataset, table), { loads: this.store, workers: this.workers, dataset }];
    const at = this.loads.length;
    const { columns, blobs } = await kind.write(storage, table, encodeFrame(frame));
    await this.store.putChunk(`${at}`, 0, blobs);
    const source = { load: `${at}`, file: `file ${at}`, table: table.name, chunks: 1, columns, rows: frame.length };
    const { warnings, ...found } = await kind.compact(storage, table, source);
    const previous = this.snapshots.get(dataset) ?? { manifest: NO_MANIFEST };
    const sources = [...previous.manifest.sources, { ...source, ...found }];
    const frames = await new Assembler(this.store, this.workers).assemble(dataset, previous, sources);
    this.snapshots.set(dataset, { manifest: { ...NO_MANIFEST, fingerprint: fingerprintOf(dataset), sources }, frames });
    const segments = segmentsOf(this.store, this.publicationOf(dataset), table);
    this.rows.set(table, await Promise.all(segments.map((segment) => segment.read(Object.keys(table.columns)))));
    return warnings;
  }

  private publicationOf(dataset) {
    const { manifest = NO_MANIFEST, frames } = this.snapshots.get(dataset) ?? {};
    return new Publication(dataset, manifest, frames ? decodeFrames(frames) : {});
  }
}

/** Matches a list of notes or warnings of which one fits the pattern. */
export const mentioning = (pattern) => expect.arrayContaining([expect.stringMatching(pattern)]);

export const near = (number) => expect.closeTo(number, 6);
