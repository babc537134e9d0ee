import fc from 'fast-check';
import { readRecords } from './read-records';
import { chunksOf, delimited, everyField, fixed, readChunks } from './testing/read';
import { referenceRead } from './testing/reference';

const SEEDED = { seed: 20_150_101, numRuns: 300 };
const BOM = '\xef\xbb\xbf';
const SCRAPS = [...'"""",,;\t| \r\n\n\0\x1aaA17.-\xe9', '\r\n', '""', BOM, '\xc3\xa9', 'x'.repeat(61), 'id', '12.5'];

const latin1 = (text) => Buffer.from(text, 'latin1');
const newline = fc.constantFrom('\n', '\r\n', '\r');
const chunkBytes = fc.integer({ min: 1, max: 700 });
const dialects = fc
  .tuple(fc.integer({ min: 1, max: 4 }), fc.constantFrom(',', ';', '\t', '|', ' '))
  .map(([width, separator]) => delimited(['id', 'A', '', 'a 1'].slice(0, width), separator));
const scraps = (maxLength) => fc.string({ unit: fc.constantFrom(...SCRAPS), maxLength, size: 'max' });

function written(value, style, separator) {
  const needsQuotes = value.includes(separator) || /[\r\n]|^ *"/.test(value);
  if (style === 'plain' && !needsQuotes) return value;
  const quoted = `"${value.replaceAll('"', '""')}"`;
  return style === 'padded' && separator !== ' ' ? ` ${quoted}  ` : quoted;
}

function tables(value) {
  return dialects.chain((dialect) => {
    const width = dialect.header.length;
    const cell = fc.tuple(value, fc.constantFrom('plain', 'plain', 'plain', 'quoted', 'quoted', 'quoted', 'padded'));
    const record = fc.tuple(fc.array(cell, { minLength: width, maxLength: width }), newline);
    return fc.array(record, { maxLength: 30, size: 'max' }).map((records) => ({
      dialect,
      values: records.map(([cells]) => cells.map(([text]) => text)),
      text: records
        .map(([cells, end]) => cells.map((it) => written(...it, dialect.separator)).join(dialect.separator) + end)
        .join(''),
    }));
  });
}

const edits = fc.array(fc.tuple(fc.nat(), fc.nat(2), scraps(2)), { maxLength: 6 });
const mangled = (text, changes) =>
  changes.reduce((result, [place, removed, added]) => {
    const at = place % (result.length + 1);
    return result.slice(0, at) + added + result.slice(at + removed);
  }, text);

async function expectAgreement(body, dialect, requests, size) {
  const expected = referenceRead(body, dialect, requests);
  const chunks = await chunksOf(body, dialect, size);
  expect(Buffer.concat(chunks).equals(body)).toBe(true);
  expect(readChunks([body], dialect, requests)).toEqual(expected);
  expect(readChunks(chunks, dialect, requests)).toEqual(expected);
}

const withNumber = (dialect) => [...everyField(dialect), { index: 0, numeric: true }];

describe('the scanner', () => {
  it('reads back what was written', () => {
    const value = fc.tuple(scraps(3), scraps(3)).map(([before, after]) => `${before.replace(/[^ "\n]/g, '')}v${after}`);
    const ascii = value.map((text) => text.replace(/[\x80-\xff]/g, '').replaceAll('\x1a', ''));
    return fc.assert(
      fc.asyncProperty(tables(ascii), chunkBytes, async ({ dialect, values, text }, size) => {
        const { rows, broken } = readChunks(await chunksOf(latin1(text), dialect, size), dialect);
        expect(rows.map((row) => row.slice(1))).toEqual(values);
        expect(broken).toEqual([]);
      }),
      SEEDED,
    );
  });

  it('agrees with csv-parse on mangled tables, wherever they are cut', () =>
    fc.assert(
      fc.asyncProperty(tables(scraps(3)), edits, chunkBytes, ({ dialect, text }, changes, size) =>
        expectAgreement(latin1(mangled(text, changes)), dialect, withNumber(dialect), size),
      ),
      SEEDED,
    ));

  it('agrees with csv-parse on noise', () =>
    fc.assert(
      fc.asyncProperty(dialects, scraps(150), chunkBytes, (dialect, text, size) =>
        expectAgreement(latin1(text), dialect, withNumber(dialect), size),
      ),
      SEEDED,
    ));

  it('agrees with csv-parse on bodies that outrun an open quote and fill many batches', () => {
    const dialect = delimited(['id', 'text']);
    const padding = fc.integer({ min: 0, max: 400 }).map((rows) => `7,${'y'.repeat(200)}\r\n`.repeat(rows));
    const oddLine = fc.constantFrom('1,"open\n', 'shut"\n', '2,"a\nb"\n', '",3\n', `4,${'z'.repeat(20_000)}\n`);
    const body = fc.array(fc.tuple(padding, oddLine), { minLength: 2, maxLength: 6 });
    return fc.assert(
      fc.asyncProperty(body, fc.integer({ min: 1024, max: 150_000 }), (parts, size) =>
        expectAgreement(latin1(parts.flat().join('')), dialect, everyField(dialect), size),
      ),
      { ...SEEDED, numRuns: 25 },
    );
  });

  it('agrees with slicing on fixed-width lines', () => {
    const request = fc
      .tuple(fc.nat(70), fc.integer({ min: 1, max: 12 }), fc.boolean())
      .map(([start, length, numeric]) => ({ start, end: start + length, numeric }));
    return fc.assert(
      fc.asyncProperty(scraps(200), fc.nat(9), fc.array(request), chunkBytes, (text, minLength, requests, size) =>
        expectAgreement(latin1(text), fixed(minLength), requests, size),
      ),
      SEEDED,
    );
  });

  it('gives exactly the number that the text is, or else the text', () => {
    const decimal = fc.stringMatching(/^-?\d{0,12}\.?\d{0,14}$/, { size: 'max' });
    const oddity = fc.string({ unit: fc.constantFrom(...'0123456789.-+e/: '), maxLength: 20 });
    fc.assert(
      fc.property(fc.array(fc.oneof(decimal, oddity), { minLength: 20 }), (texts) => {
        const body = latin1(texts.map((text, row) => (row % 2 ? `x,${text}\n` : `x,"${text}"\n`)).join(''));
        const [field] = readRecords(body, delimited(['a', 'b']), [{ index: 1, numeric: true }]).fields;
        texts.forEach((text, row) => {
          const simple = /^-?(\d+\.?\d*|\.\d+)$/.test(text);
          if (!Number.isNaN(field.numbers[row])) expect([simple, field.numbers[row]]).toEqual([true, Number(text)]);
          else expect([simple && text.length <= 15, field.texts[field.codes[row]]]).toEqual([false, text]);
        });
      }),
      SEEDED,
    );
  });
});
