import { createHash } from 'node:crypto';
import type { FastifyReply } from 'fastify';

/** A response that is ready to be sent, any number of times. */
export interface Representation {
  body: Buffer;
  type: string;
  etag: string;
  /** Offers it as a download under this name, which must be the product's own text. */
  filename?: string;
}

export function represent(content: string | Buffer, type: string, filename?: string): Representation {
  const body = typeof content === 'string' ? Buffer.from(content) : content;
  return { body, type, etag: `"${createHash('sha1').update(body).digest('base64url')}"`, filename };
}

export const asJson = (value: unknown) => represent(JSON.stringify(value), 'application/json; charset=utf-8');

/** A header holds only ASCII, so a name with other letters is also given encoded, as in RFC 6266. */
export function offerAs(reply: FastifyReply, filename: string): FastifyReply {
  const plain = filename.replace(/[^ -~]|["\\]/gu, '_');
  const encoded = plain === filename ? '' : `; filename*=UTF-8''${encodeURIComponent(filename)}`;
  return reply.header('content-disposition', `attachment; filename="${plain}"${encoded}`);
}

/** Sends it, or 304 to a client that has it already. */
export function respond(reply: FastifyReply, { body, type, etag, filename }: Representation): void {
  reply.header('etag', etag).header('cache-control', 'private, no-cache');
  if (reply.request.headers['if-none-match']?.includes(etag)) return void reply.status(304).send();
  if (filename) offerAs(reply, filename);
  void reply.header('content-type', type).send(body);
}

/** Aborts when the client hangs up. */
export function hangUpOf(reply: FastifyReply): AbortSignal {
  const hangUp = new AbortController();
  if (reply.raw.destroyed) hangUp.abort();
  reply.raw.once('close', () => hangUp.abort());
  return hangUp.signal;
}
