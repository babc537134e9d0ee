import {
  cleanChunk,
  conflictsIn,
  refusalFor,
  refusalForNoRows,
  warningsFor,
  warningsOfConflicts,
} from '@vitalstream/cleaning';
import { concat, decodeFrame, encodeFrame } from '@vitalstream/columns';
import { DATASETS } from '@vitalstream/datasets';
import { Catalogue, findAnalysis, findDataset, findTable, isCount, summariesOf } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { readMembers } from '@vitalstream/formats';
import { scanFrame } from '@vitalstream/query';
import { csvLine, csvRows, evaluate, NO_MANIFEST, Publication, scansFor, tableFrameName } from '@vitalstream/results';
import { addSummaries, firstOfEachKey, groupByKey, latestOfEachKey, summariseRows } from '@vitalstream/summaries';

const TABLES = DATASETS.flatMap(({ tables }) => tables);

async function readAll(body) {
  const pieces = [];
  for (;;) {
    const piece = Buffer.alloc(1 << 16);
    const length = await body.read(piece);
    if (length === 0) return Buffer.concat(pieces);
    pieces.push(piece.subarray(0, length));
  }
}

/** The product's readers, cleaner and results without the services between them, so that a test takes milliseconds. */
export class Library {
  private readonly loads = [];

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
      tables: TABLES,
      conventions: {},
      warn() {},
    })) {
      const { table } = findTable(DATASETS, reading.table);
      const { frame, tally, rejects } = cleanChunk(new Catalogue(DATASETS), reading, await readAll(body));
      const refusal = refusalFor(table, tally);
      if (refusal) throw new Refusal(refusal.text);
      const conflicts = table.key
        ? warningsOfConflicts(table, [conflictsIn(table, frame, groupByKey(table, frame))])
        : [];
      const warnings = [
        ...warningsFor(table, tally).map(({ text }) => text),
        ...conflicts.map(({ text, example }) => `${text} ${example}`),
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
    const dataset = findDataset(DATASETS, datasetId);
    const [analysis, publication] = [findAnalysis(dataset, analysisId), this.publish(dataset)];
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
      .filter((table) => this.loads.some((load) => load.table === table))
      .map((table) => {
        const names = Object.keys(table.columns);
        return Buffer.from(csvLine(names) + csvRows(this.rowsOf(table), names));
      });
  }

  private rowsOf(table) {
    const frames = this.loads.filter((load) => load.table === table).map(({ frame }) => frame);
    return table.key
      ? latestOfEachKey(
          table,
          frames.map((frame) => firstOfEachKey(table, frame)),
        )
      : concat(frames);
  }

  private publish(dataset) {
    const loads = this.loads.filter(({ table }) => dataset.tables.includes(table));
    const keyed = dataset.tables.filter(({ key }) => key).map((table) => [table.name, this.rowsOf(table)]);
    const ofShards = [...summariesOf(dataset).values()].filter((summary) => !isCount(summary));
    const frames = {
      ...addSummaries([
        ...loads.map(({ table, frame }) => summariseRows(dataset, table, frame)),
        Object.fromEntries(ofShards.map(({ id, summarise }) => [id, summarise(Object.fromEntries(keyed))])),
      ]),
      ...Object.fromEntries(keyed.map(([name, frame]) => [tableFrameName(name), frame])),
    };
    const sources = loads.map(({ table, frame }, at) => ({
      load: String(at),
      file: `file ${at}`,
      table: table.name,
      chunks: 1,
      columns: Object.keys(frame.columns),
      rows: frame.length,
      periods: [],
    }));
    return new Publication(dataset, { ...NO_MANIFEST, sources }, frames);
  }
}

/** Matches a list of notes or warnings of which one fits the pattern. */
export const mentioning = (pattern) => expect.arrayContaining([expect.stringMatching(pattern)]);

export const near = (number) => expect.closeTo(number, 6);
