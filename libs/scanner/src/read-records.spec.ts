import { readRecords } from './read-records';
import { MAX_RECORD_BYTES, MAX_SPAN_BYTES } from './record';
import { delimited, everyField, fixed, readChunks } from './testing/read';

const PEOPLE = delimited(['Name', 'Height']);
const read = (text, dialect = PEOPLE) => readChunks([Buffer.from(text)], dialect);
const recordsOf = (text, dialect = PEOPLE, requests = everyField(dialect)) =>
  readRecords(Buffer.from(text), dialect, requests);

describe('readRecords', () => {
  it.each([
    ['quoted separators and doubled quotes', '"a,b","c""d"\n', ['a,b', 'c"d']],
    ['a quoted newline', '"a\r\nb",c\n', ['a\r\nb', 'c']],
    ['quotes inside plain text', 'Robert "Bob" Smith,5\'10"\n', ['Robert "Bob" Smith', '5\'10"']],
    ['quotes escaped with a backslash', '"a \\"b\\" c","5\\""\n', ['a "b" c', '5"']],
    ['an escaped quote before a separator', '"a\\",b",c\n', ['a",b', 'c']],
    ['fields that end in a backslash', '"C:\\","D:\\"\n', ['C:\\', 'D:\\']],
    ['a backslash before a doubled quote', '"a\\""b",c\n', ['a\\"b', 'c']],
    ['padding, which only quotes shed', '  "a" , b \n', ['a', ' b ']],
    ['a byte order mark', '\ufeff"a",b\n', ['a', 'b']],
    ['a trailing Ctrl-Z', 'a,b\x1a', ['a', 'b']],
    ['a row that starts like the header', 'Name,Heigh', ['Name', 'Heigh']],
  ])('reads %s', (_, text, values) => {
    expect(read(text)).toMatchObject({ rows: [[0, ...values]], broken: [] });
  });

  it('passes over blank rows and repeated headers, and still counts their lines', () => {
    const nonRecords = ['', ' \t', ',', ',,,', '"",""', '\x1a', 'Name,Height', '\ufeff"NAME", height'];
    expect(read(`${nonRecords.join('\r\n')}\ra,b\n`)).toEqual({ rows: [[8, 'a', 'b']], broken: [], lines: 9 });
    expect(read('âge\nÂGE\n7\n', delimited(['Âge'])).rows).toEqual([[2, '7']]);
  });

  it('rejects each broken row alone, and says why', () => {
    const { length, broken } = recordsOf('a\n"b"c,d\ne,"f\ng,h\ni,j,k\n');
    expect(length).toBe(1);
    expect(broken).toEqual([
      { line: 0, value: 'a', reason: 'The row has 1 field, and the header has 2.' },
      { line: 1, value: '"b"c,d', reason: 'Text follows the closing quote of field 1.' },
      { line: 2, value: 'e,"f', reason: expect.stringContaining('opens field 2 does not close within 64 KB') },
      { line: 4, value: 'i,j,k', reason: 'The row has 3 fields, and the header has 2.' },
    ]);
  });

  it('makes no row of too many fields by taking their last backslash for an escape', () => {
    expect(read('"a\\","b",c\n"d\\",e,f\n')).toMatchObject({ rows: [], broken: [0, 1] });
  });

  it('lets a record of several lines be 64 KB long, and no longer', () => {
    const spanning = (length) => `a,"\n${'x'.repeat(length - 5)}"\nb,c\n`;
    expect(read(spanning(MAX_SPAN_BYTES)).broken).toEqual([]);
    expect(read(spanning(MAX_SPAN_BYTES + 1))).toMatchObject({ rows: [[2, 'b', 'c']], broken: [0, 1] });
  });

  it('refuses a line past the limit', () => {
    expect(recordsOf(`a,${'x'.repeat(MAX_RECORD_BYTES - 2)}\n`).length).toBe(1);
    expect(() => recordsOf(`a,${'x'.repeat(MAX_RECORD_BYTES - 1)}\n`)).toThrow('longer than 1 MB');
  });

  it('reads each value as UTF-8 if it is, and in the code page if not', () => {
    expect(read(Buffer.concat([Buffer.from('Peña,'), Buffer.from([0x80, 0xf1])])).rows).toEqual([[0, 'Peña', '€ñ']]);
  });

  it('cuts an excerpt between characters', () => {
    expect(recordsOf(`x${'é'.repeat(150)}`).broken[0].value).toBe(`x${'é'.repeat(99)}`);
  });

  it.each([
    [256, 1],
    [257, 2],
    [65_536, 2],
    [65_537, 4],
  ])('codes %i values in order of appearance, in %i byte(s) each', (distinct, width) => {
    const values = Array.from({ length: distinct }, (_, at) => (at % 2 ? `${at}` : `a longer value ${at}`));
    const [{ texts, codes }] = recordsOf([...values, ...values].join('\n'), delimited(['id'])).fields;
    expect(texts.join()).toBe(values.join());
    expect([codes.BYTES_PER_ELEMENT, codes.length]).toEqual([width, 2 * distinct]);
    expect(codes.every((code, row) => code === row % distinct)).toBe(true);
  });

  it('takes the lines of a numbered text from its first field', () => {
    const dialect = { ...delimited(['', 'Name', 'Height']), numbered: true };
    const records = recordsOf('7,a,b\n8,,\n9,name,height\n12,c\n12,d,e\n', dialect, [{ index: 1 }]);
    expect(records.fields.map(({ texts }) => texts)).toEqual([['a', 'd']]);
    expect([records.lineOf(0), records.lineOf(1)]).toEqual([7, 12]);
    expect(records.broken).toEqual([{ line: 12, value: 'c', reason: 'The row has 1 field, and the header has 2.' }]);
  });

  it('rejects a short fixed-width line, and leaves fields past the end of a longer one blank', () => {
    const { fields, broken } = recordsOf('"abcd\nab\n   \n"bc\n', fixed(3), [
      { start: 0, end: 2 },
      { start: 3, end: 9 },
    ]);
    expect(fields.map(({ texts }) => texts)).toEqual([
      ['"a', '"b'],
      ['cd', ''],
    ]);
    expect(broken).toEqual([{ line: 1, value: 'ab', reason: expect.stringContaining('needs at least 3') }]);
  });
});
