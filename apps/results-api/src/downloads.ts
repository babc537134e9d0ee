import { once } from 'node:events';
import { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { hangUpOf, offerAs } from '@vitalstream/http';
import type { FastifyReply } from 'fastify';
import { Turnstile } from './turnstile';

/** A client that stops reading would otherwise keep its place for ever. */
const IDLE_MS = 60_000;

/** Sends long answers as they are made, a few at a time. */
@Injectable()
export class Downloads {
  private readonly turnstile = new Turnstile(4, 16);

  stream(reply: FastifyReply, filename: string, type: string, body: AsyncIterable<string | Uint8Array>): Promise<void> {
    const hangUp = hangUpOf(reply);
    return this.turnstile.pass(async () => {
      if (hangUp.aborted) return;
      reply.raw.setTimeout(IDLE_MS, () => {
        // With nothing to send, the silence is ours: a narrow filter finds few rows in a large table.
        if (reply.raw.writableLength > 0) reply.raw.destroy();
      });
      // A failure half-way breaks the connection, so that a part is never taken for the whole.
      void offerAs(reply, filename)
        .type(type)
        .send(Readable.from(body, { objectMode: false }));
      await once(hangUp, 'abort');
    });
  }
}
