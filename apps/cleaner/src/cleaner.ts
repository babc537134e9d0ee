import { Inject, Injectable } from '@nestjs/common';
import type { Bus, Message } from '@vitalstream/bus';
import { clean } from '@vitalstream/cleaning';
import { Catalogue } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { type Heads, send } from '@vitalstream/messages';
import { BUS, WORKERS } from '@vitalstream/service';
import { meterRows, metrics } from '@vitalstream/telemetry';
import type { Workers } from '@vitalstream/workers';

/** Turns each raw chunk into a batch of typed columns and a list of rejected rows. It keeps nothing. */
@Injectable()
export class Cleaner {
  constructor(
    @Inject(Catalogue) private readonly catalogue: Catalogue,
    @Inject(BUS) private readonly bus: Bus,
    @Inject(WORKERS) private readonly workers: Workers,
  ) {}

  async clean({ key, head: { reading, ...chunk }, body }: Message<Heads['raw']>): Promise<void> {
    if (!body) throw new Error('The raw chunk has no body.');
    try {
      const { batch, tally, rejects } = await this.workers.run(clean, { reading, bytes: body });
      metrics.bytes.inc({ stage: 'cleaned' }, batch.length);
      meterRows('cleaned', reading.table, tally);
      if (rejects) await send(this.bus, 'rejected', key, chunk, rejects);
      const { revision } = this.catalogue.table(reading.spec ?? reading.table).table;
      await send(
        this.bus,
        'clean',
        key,
        { ...chunk, table: reading.table, spec: reading.spec?.hash, revision, tally },
        batch,
      );
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      await send(this.bus, 'clean', key, { ...chunk, refusal: error.message, code: error.code });
    }
  }
}
