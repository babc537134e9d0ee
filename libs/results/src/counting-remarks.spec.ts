import { countColumnCautions } from './counting-remarks';

const columns = { year: { type: 'integer' }, weight: { type: 'number' }, value: { type: 'text' } };

it("cautions against a user's column of counts, until a schema names one", () => {
  const table = { spec: { hash: 'a' }, roles: { counts: 'deaths' }, columns };
  expect(countColumnCautions(table)).toEqual([expect.stringMatching(/the column weight says.*roles.count/)]);
  expect(countColumnCautions({ ...table, roles: { count: 'weight' } })).toEqual([]);
  expect(countColumnCautions({ columns })).toEqual([]);
});
