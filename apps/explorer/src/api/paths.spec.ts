import { apiPath } from './paths';

test('a name is one segment, and a parameter without values is left out', () => {
  expect(apiPath(['files', 'a/b #1?.csv'], { year: ['2010', '2011'], sex: [], limit: undefined, city: 'A&B' })).toBe(
    '/v1/files/a%2Fb%20%231%3F.csv?year=2010,2011&city=A%26B',
  );
});
