import { Dice } from './dice';

export const OWN_TABLE = 'burials';

const CAUSES = ['I251', 'C349', 'X42', 'J449'];
const two = (number: number) => `${number}`.padStart(2, '0');

/** Some rows of a user's table. Every date can be read day first and month first, and ranges that overlap share ids. */
export function burials(from: number, to: number, seed: string): Buffer {
  const dice = new Dice(seed);
  const rows = Array.from({ length: to - from }, (_, at) => {
    const date = `${two(1 + dice.below(12))}/${two(1 + dice.below(12))}/${2010 + dice.below(2)}`;
    return [from + at, date, dice.pick(['F', 'M']), dice.below(100), dice.pick(CAUSES), two(1 + dice.below(4))];
  });
  return Buffer.from(`burial,buried,sex,age,cause,ward\n${rows.join('\n')}\n`);
}

const schema = (format: string, ward: object, more = {}) =>
  Buffer.from(
    JSON.stringify({
      fields: [
        { name: 'burial', type: 'integer' },
        { name: 'buried', type: 'date', format },
        { name: 'ward', ...ward },
      ],
      vitalstream: { roles: { date: 'buried', sex: 'sex', age: 'age', cause: 'cause' }, population: 'us_population' },
      ...more,
    }),
  );

/** Each reads other rows from the same files: the second has other dates and another type, and the third a key. */
export const SCHEMAS = [
  schema('%d/%m/%Y', { type: 'string' }),
  schema('%m/%d/%Y', { type: 'integer', missingValues: ['04'] }),
  schema('%d/%m/%Y', { type: 'string' }, { primaryKey: 'burial' }),
];
