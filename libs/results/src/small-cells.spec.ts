import { withoutFigures } from './small-cells';

it.each([
  ['Left out: 1,203 deaths of foreign residents.', 'Left out: … deaths of foreign residents.'],
  ['No race is recorded for 3 of 1,200 (0.3%).', 'No race is recorded for … of … (…%).'],
  ['1 death has no age, and 21 rows are lost.', '… deaths have no age, and … rows are lost.'],
  ['In 2015, 2 of them, a change of -4.', 'In 2015, … of them, a change of -….'],
])('hides the figures of %j', (sentence, shown) => expect(withoutFigures([sentence])).toEqual([shown]));

it('keeps years, dates, codes and names', () => {
  const sentence = 'ICD-10 code T40.4 at ages 25-34 in 2015, from part 3.csv and deaths_7.zip of 2020-03-01.';
  expect(withoutFigures([sentence])).toEqual([sentence]);
});
