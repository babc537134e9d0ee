import fc from 'fast-check';
import { arePlainIds, cleanText, escapeFormula, isMissing, normalise, parseText, unescapeFormula } from './text';

it('tells missing values from words', () => {
  const missing = ['', 'NULL', 'null', '\\N', 'NA', 'N/A', '#N/A', 'NaN', 'NONE', '-', '(X)', '..'];
  expect([...missing, 'none', 'None', 'N', 'X', '0', '-1'].filter(isMissing)).toEqual(missing);
});

it('unwraps text that is guarded as a formula, unless it was escaped', () => {
  expect([' ="038" ', '=""', `'="038"`, '=A1'].map(cleanText)).toEqual(['038', '', '="038"', '=A1']);
});

it('normalises case, accents, spaces and punctuation', () => {
  expect(normalise(' Côte d’Ivoire_(2018)')).toBe('cotedivoire2018');
});

it('escapes every formula, and undoes exactly that', () => {
  const property = fc.property(fc.string({ unit: fc.constantFrom(..."'=+-@\t\ra1 ") }), (text) => {
    expect(escapeFormula(text)).not.toMatch(/^[=+\-@\t\r]/);
    expect(unescapeFormula(escapeFormula(text))).toBe(text);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
  expect(unescapeFormula("'Tis")).toBe("'Tis");
});

test('plain ids are read as they are written', () => {
  const field = fc.oneof(fc.stringMatching(/^[aN1._ '=-]{0,8}$/), fc.constantFrom('NULL', 'NONE', 'n.a.', 'NaT', '--'));
  fc.assert(
    fc.property(field, (text) => {
      const isPlain = [`${text}|A1`, `A1|${text}`, `A1|${text}|A2`].some(arePlainIds);
      return !isPlain || parseText(cleanText(text)) === text;
    }),
    { seed: 1, numRuns: 2000 },
  );
  expect(arePlainIds('17|ABCDEFGHI|a-1.b_2')).toBe(true);
});
