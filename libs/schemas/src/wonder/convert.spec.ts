import fc from 'fast-check';
import { load } from '../testing/load';

const HEADER = [
  'Notes',
  'State',
  'State Code',
  'Ten-Year Age Groups',
  'Ten-Year Age Groups Code',
  'Deaths',
  'Population',
];
const AGES = [
  ['< 1 year', '1', '1', '0'],
  ['1-4 years', '1-4', '4-Jan', '1-4'],
  ['85+ years', '85+', '85+', '85+'],
];
const FOOTER = [
  '---',
  'Dataset: Underlying Cause of Death, 1999-2020',
  'Query Parameters:',
  'ICD-10 Codes: C25.0 (Head of',
  'pancreas)',
  'Year/Month: 2019',
  'Show Suppressed: False',
  '---',
];

test('reads an export alike in every form, and says what its rows lack', async () => {
  const deaths = fc.array(fc.option(fc.integer({ min: 10, max: 99_999 })), { minLength: 3, maxLength: 3 });
  const form = fc.record({
    separator: fc.constantFrom('\t', ',', ';'),
    resaved: fc.boolean(),
    hasFooter: fc.boolean(),
  });
  const property = fc.asyncProperty(deaths, form, async (counts, { separator, resaved, hasFooter }) => {
    const total = counts.reduce((sum: number, count) => sum + (count ?? 0), 7);
    const lines = [
      HEADER,
      ...AGES.map(([words, code, mangled], at) => [
        '',
        'Alabama',
        resaved ? '1' : '01',
        words,
        resaved ? mangled : code,
        `${counts[at] ?? 'Suppressed'}`,
        '5000',
      ]),
      ['Total', '', '', '', '', `${total}`, '15000'],
      ...(hasFooter ? FOOTER.map((line) => (resaved ? [line, '', '', '', '', '', ''] : [line])) : []),
    ];
    const quoted = (cell: string) => (cell && (!resaved || cell.includes(separator)) ? `"${cell}"` : cell);
    const { rows, tally, spec } = await load(lines.map((cells) => cells.map(quoted).join(separator)).join('\r\n'));
    expect(rows).toMatchObject(
      AGES.map((age, at) => ({ state: '01', age_span: age[3], deaths: counts[at], population: 5000 })),
    );
    expect(tally).toMatchObject({ accepted: 3, rejected: 0, skipped: 1 });
    expect(spec.cautions?.join()).toMatch(hasFooter ? /suppressed.*by 7 deaths/ : /footer.*by 7 deaths/);
    expect([spec.year, spec.wonder?.someCauses]).toEqual(hasFooter ? [2019, true] : [undefined, false]);
    expect([spec.place, spec.selection?.join()]).toEqual(
      hasFooter ? ['the United States', expect.stringContaining('pancreas')] : [undefined, ''],
    );
    expect(spec.description ?? '').toMatch(hasFooter ? /Head of pancreas/ : /^$/);
  });
  await fc.assert(property, { seed: 17, numRuns: 30 });
});

test('gives a week its MMWR year, and races and origin our codes', async () => {
  const { rows } = await load(
    'Notes,Year,Year Code,MMWR Week,MMWR Week Code,Race,Race Code,Hispanic Origin,Hispanic Origin Code,Deaths\n' +
      ',2021,2021,"2020 Week 53 ending January 02, 2021",2020/53,Black or African American,May-54,Not Hispanic or Latino,2186-2,12\n',
  );
  expect(rows).toEqual([
    { calendar_year: 2021, year: 2020, week: 53, bridged_race: 'B', hispanic_origin: false, deaths: 12 },
  ]);
});
