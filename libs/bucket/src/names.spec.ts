import { isTemporary } from './names';

it.each([
  '_SUCCESS',
  'out/_SUCCESS',
  'out/_started_42',
  'a.csv.opdownload',
  'a.zip.!qB',
  '.a.csv.aB3xYz',
  'a.csv.aB3xYz',
  'out/_temporary/0/part-00000.csv',
])('ignores %s', (name) => {
  expect(isTemporary(name)).toBe(true);
});

it.each(['_deaths.csv', 'out/part-00000.csv', '_metadata.csv', 'a.csv.Backup', 'a.csv.202401', 'VS20MORT.DUSMCPUB'])(
  'takes %s',
  (name) => {
    expect(isTemporary(name)).toBe(false);
  },
);
