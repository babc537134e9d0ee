import { explainStatisticalFile } from './statistical-files';

const UNPACK = 'Unpack it, or pack it as gzip or zip.';
const EXPORT = 'Save its table as CSV or xlsx.';

/** Formats that are not read, by their first bytes as Latin-1. */
const UNSUPPORTED: [signature: string | RegExp, what: string, advice: string][] = [
  ['%PDF-', 'a PDF document', 'Download the data as CSV or xlsx.'],
  ['\xd0\xcf\x11\xe0', 'a legacy Excel (.xls) or password-protected Office file', 'Save it as plain xlsx or CSV.'],
  [/^PARE[^ -~]/, 'an encrypted Parquet file', 'Write it again without encryption.'],
  ['ARROW1\0', 'an Arrow file', EXPORT],
  ['SQLite format 3\0', 'an SQLite database', EXPORT],
  ['{\\rtf', 'an RTF document', EXPORT],
  [/^BZh[1-9]1AY&SY/, 'compressed with bzip2', UNPACK],
  ['\xfd7zXZ\0', 'compressed with xz', UNPACK],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd', UNPACK],
  ['\x04\x22\x4d\x18', 'compressed with LZ4', UNPACK],
  ['7z\xbc\xaf', 'a 7z archive', UNPACK],
  ['Rar!\x1a', 'a RAR archive', UNPACK],
  [/^(?:\x89PNG|\xff\xd8\xff|GIF8[79]a)/, 'an image', 'Drop the table itself, as CSV or xlsx.'],
];

const startOf = (head: Buffer) => head.toString('latin1', 0, 512);

/** The oldest tar format has no mark. Its first block holds the sum of its own bytes, taking that field for spaces. */
function hasTarChecksum(start: string): boolean {
  const stated = /^ *([0-7]+)[ \0]*$/.exec(start.slice(148, 156))?.[1];
  if (!stated || start.length < 512 || !start.includes('\0')) return false;
  const summed = Buffer.from(start, 'latin1').fill(' ', 148, 156);
  return parseInt(stated, 8) === summed.reduce((sum, byte) => sum + byte, 0);
}

export function containerOf(head: Buffer): 'gzip' | 'zip' | 'tar' | undefined {
  const start = startOf(head);
  if (start.startsWith('\x1f\x8b')) return 'gzip';
  if (['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'].some((mark) => start.startsWith(mark))) return 'zip';
  const isMarked = start.startsWith('ustar\0', 257) || start.startsWith('ustar  \0', 257);
  return isMarked || hasTarChecksum(start) ? 'tar' : undefined;
}

/** A page's header follows the mark, or the footer if there are no rows. Both start with this byte. */
export const isParquet = (head: Buffer) => startOf(head).startsWith('PAR1\x15');

export function explainUnsupported(head: Buffer): string | undefined {
  const start = startOf(head);
  const known = UNSUPPORTED.find(([mark]) => (typeof mark === 'string' ? start.startsWith(mark) : mark.test(start)));
  return known ? `This is ${known[1]}, which is not read. ${known[2]}` : explainStatisticalFile(head);
}

/** What text is, if it is a page or a pointer that was saved in place of the data. */
export function explainMarkup(text: string): string | undefined {
  const start = text.trimStart().slice(0, 2000);
  if (start.startsWith('version https://git-lfs')) {
    return 'This is a Git LFS pointer, not the data. Download the file that it points to.';
  }
  if (!start.startsWith('<')) return undefined;
  if (/<(?:!doctype html|html|head|body|table|div|script|meta)\b/i.test(start) && !start.includes('<Workbook')) {
    return 'This is an HTML page, not a table: a download may have saved a preview or sign-in page. Download the raw file.';
  }
  return /^<\?xml\b/.test(start) ? `This is an XML document, which is not read. ${EXPORT}` : undefined;
}
