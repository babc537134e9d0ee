import { setImmediate as letOthersRun } from 'node:timers/promises';
import { Refusal } from '@vitalstream/errors';
import { piecesOf } from '../bytes';
import { damaged } from '../containers/pump';
import type { ZipEntry } from '../containers/zip';
import { inMebibytes, LIMITS } from '../limits';

/** Small enough to be parsed in a few milliseconds. */
const PIECE_BYTES = 2 ** 17;

/** Gets elements by their names without a prefix. */
export interface XmlHandler {
  open?(name: string, attributes: Record<string, string | undefined>): void;
  /** `text` is what stands between the element's last tag and its end. */
  close?(name: string, text: string): void;
}

const MAX_DEPTH = 100;
const localName = (name: string) => name.slice(name.indexOf(':') + 1);

/** Parses a part of a workbook, and pauses after each piece so that the caller can take what the handler gathered. */
export async function* parseInSteps(entry: ZipEntry, handler: XmlHandler): AsyncGenerator<void> {
  const { SaxesParser } = await import('saxes');
  const parser = new SaxesParser({ position: false, xmlns: false } as const);
  let text = '';
  let depth = 0;
  let bytesSinceTag = 0;
  parser.on('text', (more) => (text += more));
  parser.on('cdata', (more) => (text += more));
  parser.on('opentag', ({ name, attributes }) => {
    if (++depth > MAX_DEPTH) throw new Error('its XML is nested too deeply');
    text = '';
    bytesSinceTag = 0;
    handler.open?.(localName(name), attributes);
  });
  parser.on('closetag', ({ name }) => {
    depth--;
    handler.close?.(localName(name), text);
    text = '';
  });
  const source = entry.open();
  // One decoder for the whole part, as a character may span two pieces.
  const decoder = new TextDecoder();
  try {
    for await (const piece of piecesOf(source, PIECE_BYTES)) {
      bytesSinceTag += piece.length;
      if (bytesSinceTag > LIMITS.statementBytes) {
        throw new Refusal(
          `A cell of the workbook is over ${inMebibytes(LIMITS.statementBytes)}, which is the limit.`,
          'over-limit',
        );
      }
      parser.write(decoder.decode(piece, { stream: true }));
      yield;
      await letOthersRun();
    }
    parser.close();
  } catch (error) {
    throw damaged('workbook', error);
  } finally {
    await source.close();
  }
}

/** Parses a part that a workbook may lack. */
export async function parseWhole(entry: ZipEntry | undefined, handler: XmlHandler): Promise<void> {
  const steps = entry && parseInSteps(entry, handler);
  while (steps && !(await steps.next()).done);
}
