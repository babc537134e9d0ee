import type { IncomingMessage } from 'node:http';
import { Readable } from 'node:stream';
import { HttpProblem } from '@vitalstream/http';

/** The request's body, which fails once it is past the limit or the client hangs up. */
export function limitedBody(
  request: IncomingMessage,
  maxBytes: number,
  why = `The file is over the limit of ${maxBytes} bytes (--max-upload-bytes).`,
): Readable {
  const tooLarge = () => new HttpProblem(413, why);
  if (Number(request.headers['content-length']) > maxBytes) throw tooLarge();
  async function* pieces() {
    let bytes = 0;
    // The request stays open after a failure, so that the client can be told why.
    for await (const piece of request.iterator({ destroyOnReturn: false }) as AsyncIterable<Buffer>) {
      if ((bytes += piece.length) > maxBytes) throw tooLarge();
      yield piece;
    }
  }
  return Readable.from(pieces(), { objectMode: false, highWaterMark: 1 << 20 });
}
