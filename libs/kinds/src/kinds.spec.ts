import { amount, coded, decimal, dollars, integer, month, smallInteger, text, year } from '.';

const CODES = coded(
  'Size',
  [
    ['15', 'Very large', 'XL'],
    ['01', 'Small'],
    ['U', 'Unknown'],
  ],
  { missing: ['99'] },
);

describe('a coded column', () => {
  it.each([
    ['01', '01'],
    ['1', '01'],
    ['001', '01'],
    ['1.0', '01'],
    ['1,0', '01'],
    ['1.500E+01', '15'],
    ['1.5e+00', undefined],
    ['u', 'U'],
    ['VERY-LARGE', '15'],
    ['xl', '15'],
    ['Small (includes tiny)', '01'],
    ['Small (*U01.4,X93-X95)', '01'],
    ['Small (or not)', undefined],
    ['', null],
    ['NULL', null],
    ['99.0', null],
    ['1.5', undefined],
    ['-1', undefined],
    ['?', undefined],
    ['constructor', undefined],
  ])('reads %j as %j', (written, value) => {
    expect(CODES.parse(written, {})).toBe(value);
  });

  it('keeps the declared order', () => {
    expect(['U', '01', '15'].sort(CODES.compare)).toEqual(['15', '01', 'U']);
  });

  it('reads a month as a number', () => {
    expect(['09', 'Sept', 'SEP', 'september', '13'].map((written) => month().parse(written, {}))).toEqual([
      9,
      9,
      9,
      9,
      undefined,
    ]);
  });
});

describe('a numeric column', () => {
  it.each([
    [year(), '2,015', 2015],
    [year(), '2.000', 2000],
    [year(), '2015.0', 2015],
    [year(), '15', undefined],
    [integer('Age', { max: 135 }), '53.000', 53],
    [smallInteger('Age'), '53.000', 53],
    [integer('Age'), '53.5', undefined],
    [integer('People'), '1.234.567', 1234567],
    [dollars('Income'), '250,000+', 250000],
    [dollars('Income'), '2.500-', 2500],
    [dollars('Income'), '45821.5', 45821.5],
    [dollars('Income'), '(X)', null],
    [decimal('Age'), '1,234', 1.234],
  ])('reads case %# by what the column can hold', (column, written, value) => {
    expect(column.parse(written, {})).toBe(value);
  });

  it("reads a whole number by its column's mark, but a bound or a year by what it must be", () => {
    expect(integer('Id').parse('100.000', { decimalMark: '.' })).toBe(100);
    expect(integer('Id').parse('100.000', { decimalMark: ',' })).toBe(100_000);
    expect(dollars('Income').parse('250,000+', { decimalMark: ',' })).toBe(250_000);
    expect(year().parse('2,015', { decimalMark: ',' })).toBe(2015);
  });

  it("reads an amount by its file's decimal mark", () => {
    expect(amount('Rate').parse('1,234', { decimalMark: '.' })).toBe(1234);
    expect(amount('Rate').parse('1,234', { decimalMark: ',' })).toBe(1.234);
  });
});

it('keeps "none" as a word in open text', () => {
  expect(['none', 'NONE', 'a \n b'].map((written) => text('Weapon').parse(written, {}))).toEqual(['none', null, 'a b']);
});
