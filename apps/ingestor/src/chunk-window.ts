import { setTimeout as sleep } from 'node:timers/promises';
import { addTally, checkRowCount } from '@vitalstream/cleaning';
import type { Catalogue } from '@vitalstream/declarations';
import { Refusal, type RefusalCode, Unavailable } from '@vitalstream/errors';
import type { Load } from '@vitalstream/ledger';
import type { LoadStore } from '@vitalstream/loads';
import { MAX_CHUNKS_IN_FLIGHT } from '@vitalstream/messages';
import { OTHER_HEADER } from '@vitalstream/scanner';

const MAX_POLL_MS = 100;
/** After this long without a receipt the chunk is taken for lost, and the file is read again. */
const PATIENCE_MS = 120_000;

const refusalOf = ({ member }: Load, cause: string, code?: RefusalCode) =>
  new Refusal(member ? `${member}: ${cause}` : cause, code);

/**
 * The chunks that were sent and are not stored yet. Keeping them few is the back-pressure on any bus, and their
 * receipts, taken in order, add up to each load's tally.
 */
export class ChunkWindow {
  private readonly inFlight: Load[] = [];
  progressedAt = Date.now();

  constructor(
    private readonly catalogue: Catalogue,
    private readonly loads: LoadStore,
    private readonly signal: AbortSignal,
  ) {}

  /** Notes that the load's next chunk was sent, and waits until there is room for another. */
  sent(load: Load): Promise<void> {
    this.inFlight.push(load);
    return this.collect(MAX_CHUNKS_IN_FLIGHT - 1);
  }

  drain(): Promise<void> {
    return this.collect(0);
  }

  private async collect(mayRemain: number): Promise<void> {
    let waitingSince = Date.now();
    while (this.inFlight.length > 0) {
      this.signal.throwIfAborted();
      if (await this.takeReceipt(this.inFlight[0])) {
        this.inFlight.shift();
        this.progressedAt = waitingSince = Date.now();
        continue;
      }
      if (this.inFlight.length <= mayRemain) return;
      const waited = Date.now() - waitingSince;
      if (waited > PATIENCE_MS)
        throw new Unavailable('No chunk was stored for two minutes. Are a cleaner and an aggregator running?');
      await sleep(Math.min(MAX_POLL_MS, 2 + waited / 10));
    }
  }

  private async takeReceipt(load: Load): Promise<boolean> {
    const receipt = await this.loads.receipt(load.id, load.chunks);
    if (!receipt) return false;
    if ('failure' in receipt) throw refusalOf(load, receipt.failure, receipt.code);
    if ('outdated' in receipt)
      throw new Unavailable('A cleaner of another release took a chunk. Run one release in all services.');
    // Rejected rows come on a topic of their own.
    if (receipt.tally.rejected > 0 && !(await this.loads.rejectsBlob(load.id, load.chunks))) return false;
    if (OTHER_HEADER in receipt.tally.rejections) throw await this.refusalForHeader(load);
    addTally(load.tally, receipt.tally);
    load.columns = receipt.columns;
    load.chunks++;
    const { dataset, table } = await this.catalogue.tableOf(load);
    checkRowCount(dataset, table, load.tally.stored);
    return true;
  }

  /** A cleaner counts lines from its chunk's start. Only here is it known how many lie before that. */
  private async refusalForHeader(load: Load): Promise<Refusal> {
    const [{ line }] = (await this.loads.rejects(load.id, load.chunks)).filter(({ reason }) => reason === OTHER_HEADER);
    const linesBefore = load.firstLine === null ? 0 : load.firstLine + load.tally.lines;
    return refusalOf(
      load,
      `Line ${linesBefore + line} is a second header, with other columns or another order than the first. ` +
        'Save the rows under each header as a file of their own. If the rows all follow the first header, remove that line.',
    );
  }
}
