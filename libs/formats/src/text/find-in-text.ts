import type { ByteSource } from '@vitalstream/scanner';
import { prepend, take } from '../bytes';
import { findCodeLabels } from '../converted/code-labels';
import type { Found, Walk } from '../found';
import { LIMITS } from '../limits';
import { explainMarkup } from '../signatures';
import { explainStraySql, isDump } from '../sql/detect';
import { findInDump } from '../sql/dump';
import { findDelimited } from './delimited';
import { findFixedWidth } from './fixed-width';
import { Head } from './head';
import { findTitled } from './titled';
import { asUtf8, wideEncodingOf } from './unicode';

function findUnlessSql(head: Head, { tables }: Walk): Found {
  const found = findDelimited(head, tables);
  const why = explainStraySql(head, 'why' in found ? undefined : found.firstLine);
  return why ? { path: head.path, why } : found;
}

/** Finds the tables in content that is no container. `bytes` are its start, and `rest` follows them. */
export async function* findInText(path: string, bytes: Buffer, rest: ByteSource, walk: Walk): AsyncGenerator<Found> {
  const encoding = wideEncodingOf(bytes);
  if (encoding) {
    rest = asUtf8(prepend(bytes, rest), encoding);
    bytes = await take(rest, LIMITS.headBytes);
  }
  const head = new Head(path, bytes, rest);
  const markup = explainMarkup(head.text);
  if (markup) yield { path, why: markup };
  else if (head.isAll && !/[^ \t\r\n]/.test(head.text))
    yield { path, isEmpty: true, why: 'The file is empty. Download or save it again.' };
  else if (isDump(head.text)) yield* findInDump(head, walk);
  else if (/^\s*(?:\{\s*["}]|\[\s*[[{\]])/.test(head.text)) yield findCodeLabels(head, walk);
  else yield findFixedWidth(head, walk.tables) ?? findTitled(head, walk.tables, () => findUnlessSql(head, walk));
}
