import { countColumnCautions, countingRemarks } from './counting-remarks';

const columns = { year: { type: 'integer' }, weight: { type: 'number' }, value: { type: 'text' } };

it("cautions against a user's column of counts, until a schema names one", () => {
  const table = { spec: { hash: 'a' }, roles: { counts: 'deaths' }, columns };
  expect(countColumnCautions(table)).toEqual([expect.stringMatching(/the column weight says.*roles.count/)]);
  expect(countColumnCautions({ ...table, roles: { count: 'weight' } })).toEqual([]);
  expect(countColumnCautions({ columns })).toEqual([]);
});

it('cautions against counts whose heading says that they are a running total', () => {
  const table = { spec: { hash: 'a' }, roles: { count: 'deaths_ytd' }, columns };
  expect(countColumnCautions(table)).toEqual([expect.stringMatching(/deaths_ytd.*running total/)]);
});

it.each([
  ['covid_19_deaths', 1],
  ['percent_of_expected_deaths', 0],
  ['cumulative_deaths', 0],
])('has for the column %s %d such cautions', (name, cautions) => {
  expect(countColumnCautions({ spec: { hash: 'a' }, columns: { [name]: { type: 'integer' } } })).toHaveLength(cautions);
});

it('says which files are added up where no year or key tells them apart', () => {
  const sources = ['towns.csv', 'towns-fixed.csv'].map((file) => ({ table: 'towns', file }));
  const publication = { dataset: {}, manifest: { sources } };
  const table = { name: 'towns', spec: { hash: 'a' }, columns: {} };
  expect(countingRemarks(publication, table).notes).toEqual([
    expect.stringMatching(/2 files are added up.*towns-fixed/),
  ]);
  expect(countingRemarks(publication, { ...table, period: 'year' }).notes).toEqual([]);
});
