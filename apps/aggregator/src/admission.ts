import { Inject, Injectable } from '@nestjs/common';
import { type Notice, refusalFor, refusalForNoRows, warningsFor, warningsOfConflicts } from '@vitalstream/cleaning';
import { decodeFrames, distinct, EMPTY_FRAME } from '@vitalstream/columns';
import { Catalogue, type Count, coverCount, periodCount, summaryId } from '@vitalstream/declarations';
import { messageOf, Refusal, Unavailable } from '@vitalstream/errors';
import {
  checksumOf,
  contentOf,
  type FileEntry,
  type FileVersion,
  Ledger,
  type Load,
  mainLoadsOf,
  publishedLoadOf,
  withUnpublished,
} from '@vitalstream/ledger';
import { DataGone, LoadStore, required, seriesName, wholeName } from '@vitalstream/loads';
import { logFailure } from '@vitalstream/service';
import { Assembler } from '@vitalstream/snapshots';
import { coversIn, fingerprintOf, shardCount } from '@vitalstream/summaries';
import { log, meterRows, metrics } from '@vitalstream/telemetry';
import { mapLimited, upTo } from '@vitalstream/workers';

const tablesOf = (version: FileVersion) => [
  ...new Set(version.loads.filter(({ tally }) => tally.accepted > 0).map(({ table }) => table)),
];
const contentsOf = (version: FileVersion) => mainLoadsOf(version).map(contentOf).join();

async function objectionTo(
  catalogue: Catalogue,
  version: FileVersion,
  earlier?: FileVersion,
): Promise<Notice | undefined> {
  const noRows = refusalForNoRows(mainLoadsOf(version).map(({ tally }) => tally));
  if (noRows) return noRows;
  if (
    earlier &&
    mainLoadsOf(earlier).some(({ table, tally }) => tally.accepted > 0 && !tablesOf(version).includes(table))
  ) {
    return {
      text:
        `It holds the table ${tablesOf(version).join(', ')}, but the earlier file of this name holds a different one, ${tablesOf(earlier).join(', ')}. ` +
        'Give it another name, or delete the earlier file first.',
    };
  }
  for (const { table, spec, tally, member } of version.loads) {
    const refusal = refusalFor((await catalogue.tableOf({ table, spec })).table, tally);
    if (refusal) return member ? { ...refusal, text: `${member}: ${refusal.text}` } : refusal;
  }
  return undefined;
}

/** The entry with the new version swapped in for the old. */
function admitted(entry: FileEntry, version: FileVersion, loads: Load[]): FileEntry {
  const { earlier } = entry;
  const latest: FileVersion = { ...version, phase: 'admitted', loads, progressedAt: Date.now() };
  if (earlier && contentsOf(earlier) === contentsOf(latest)) {
    // The same content again keeps its place among the files, so that touching a file changes no result.
    Object.assign(latest, { order: earlier.order, replaced: earlier.replaced });
  } else if (earlier) {
    latest.replaced = { checksum: checksumOf(earlier), droppedAt: earlier.droppedAt };
  }
  return withUnpublished({ ...entry, latest, earlier: undefined }, latest, earlier);
}

/** Judges a file whose chunks are all stored, and lets it count, whole, or refuses it. */
@Injectable()
export class Admission {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(Ledger) private readonly ledger: Ledger,
    @Inject(LoadStore) private readonly loads: LoadStore,
    @Inject(Assembler) private readonly assembler: Assembler,
  ) {}

  /** Returns the entry if this call admitted the file. */
  async decide({ name, earlier }: FileEntry, version: FileVersion): Promise<FileEntry | undefined> {
    const objection = await objectionTo(this.catalogue, version, earlier);
    if (objection) return void (await this.ledger.refuse(name, version, objection));
    let loads: Load[];
    try {
      loads = await mapLimited(version.loads, 1, (load) => this.complete(name, load));
    } catch (error) {
      // Either another replica was first, and this changes nothing, or the store lost its last writes in a crash.
      if (error instanceof DataGone) return void (await this.ledger.readAgain(name, version));
      if (error instanceof Unavailable) throw error;
      if (!(error instanceof Refusal)) logFailure(error, 'admitting a file', { file: name, load: version.id });
      return void (await this.ledger.refuse(name, version, { text: messageOf(error) }));
    }
    const entry = await this.ledger.advance(name, version, (sealed, current) => admitted(current, sealed, loads));
    if (entry) this.count(name, version);
    return entry;
  }

  /** What each chunk gave is spent once the load has it in one piece. */
  async tidyUp({ loads }: FileVersion): Promise<void> {
    for (const { id, table: name, spec, chunks } of loads) {
      const { dataset, table } = await this.catalogue.tableOf({ table: name, spec });
      const spent = table.key
        ? upTo(shardCount(dataset)).map(seriesName.shard)
        : [seriesName.summaries(fingerprintOf(dataset))];
      await this.loads.removeSeries({ load: id, chunks }, spent);
    }
  }

  /** Stores what the load has once: its summaries or, for a keyed table, a segment for each shard. */
  private async complete(file: string, load: Load): Promise<Load> {
    const { dataset, table } = await this.catalogue.tableOf(load);
    const receipts = await this.loads.receipts(load.id);
    if (receipts.filter(({ receipt }) => 'tally' in receipt).length < load.chunks) throw new DataGone();
    const source = publishedLoadOf({ file, load });
    const warnings = [...load.warnings, ...warningsFor(table, load.tally)];
    if (!table.key) {
      const summaries = await this.assembler.summariesOf(dataset, source);
      await this.loads.putWhole(load.id, wholeName.summaries(fingerprintOf(dataset)), summaries);
      const counted = (count: Count) => decodeFrames(summaries)[summaryId(count)] ?? EMPTY_FRAME;
      const periods = table.period ? distinct(counted(periodCount(table)), table.period) : [];
      const covers = table.replaces && coversIn(table, counted(coverCount(table)));
      return { ...load, warnings, periods: [...periods], covers };
    }
    const reviews = await mapLimited(upTo(shardCount(dataset)), this.assembler.lanes, async (shard) => {
      const { segment, ...review } = required(await this.assembler.compact(dataset, source, shard));
      await this.loads.putWhole(load.id, wholeName.segment(shard), segment);
      return review;
    });
    // A review may name people, so its words count as an example.
    const examples = reviews.flatMap((review) => review.warnings);
    return {
      ...load,
      warnings: [
        ...warnings,
        ...warningsOfConflicts(
          table,
          reviews.map(({ conflicts }) => conflicts),
        ),
        ...examples.map((example) => ({ text: 'Some rows need a look.', example })),
      ],
      periods: [...new Set(reviews.flatMap(({ periods }) => periods))],
    };
  }

  private count(file: string, { id, loads }: FileVersion): void {
    metrics.filesSettled.inc({ outcome: 'admitted' });
    for (const { table, tally } of loads) {
      meterRows('admitted', table, tally);
      for (const [column, { count }] of Object.entries(tally.unusable))
        metrics.unusableValues.inc({ table, column }, count);
    }
    log.info({ file, load: id, rows: loads.reduce((rows, { tally }) => rows + tally.accepted, 0) }, 'admitted a file');
  }
}
