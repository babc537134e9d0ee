import type { EventEmitter } from 'node:events';
import { messageOf, Refusal } from '@vitalstream/errors';
import type { ByteSource } from '@vitalstream/scanner';
import { piecesOf } from '../bytes';

/** What Node's streams and tar-stream's have in common. */
interface Sink extends Pick<EventEmitter, 'on'> {
  readonly destroyed: boolean;
  write(piece: Buffer): boolean;
  end(last: undefined): unknown;
  destroy(error?: Error): unknown;
}

/** Writes a source into a stream as fast as that takes it. Returns a function that stops it and frees the source. */
export function pump(source: ByteSource, sink: Sink): () => Promise<void> {
  let wake = () => {};
  for (const event of ['drain', 'close', 'error']) sink.on(event, () => wake());
  const feeding = (async () => {
    for await (const piece of piecesOf(source)) {
      if (sink.destroyed) return;
      if (!sink.write(piece)) await new Promise<void>((resolve) => (wake = resolve));
    }
    sink.end(undefined);
  })().catch((error: Error) => sink.destroy(error));
  return async () => {
    sink.destroy();
    wake();
    await feeding;
  };
}

/** Turns a decoder's complaint into a refusal. */
export function damaged(what: string, cause: unknown): Refusal {
  if (cause instanceof Refusal) return cause;
  const detail = messageOf(cause).replace(/\.$/, '').slice(0, 100);
  return new Refusal(`The ${what} is truncated or corrupt (${detail}). Download or copy it again.`, 'damaged');
}
