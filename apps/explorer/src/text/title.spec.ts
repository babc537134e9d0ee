import { headingsOf } from './title';
import { describeYears, yearsKept } from './years';

const condition = (name, title, ...labels) => ({ name, title, labels });
const topic = { subject: 'Deaths', conditions: [], years: [], details: [] };

test('a title says what, who, where and when, and the subtitle has the other filters', () => {
  expect(
    headingsOf({
      subject: 'Age-adjusted death rate',
      conditions: [
        condition('cause', 'Cause', 'Drug overdose, of any intent'),
        condition('sex', 'Sex', 'Female'),
        condition('age', 'Age', '25..44'),
        condition('education', 'Education', 'Doctorate'),
        condition('year', 'Year', '2015..2030'),
      ],
      by: ['Hispanic origin'],
      place: 'the United States',
      years: [2015, 2016, 2017],
      details: ['per 100,000'],
    }),
  ).toEqual({
    title:
      'Age-adjusted death rate from drug overdose among females aged 25 to 44 in the United States, by Hispanic origin, 2015 to 2017',
    subtitle: 'Per 100,000. Education: Doctorate.',
  });
});

test('an exclusion never reads as a selection', () => {
  const conditions = [{ ...condition('cause', 'Cause', 'COVID-19'), exclude: true }];
  expect(headingsOf({ ...topic, conditions })).toEqual({ title: 'Deaths', subtitle: 'Cause: all but COVID-19.' });
});

test('a span of years claims none that is not loaded', () => {
  const loaded = [2010, 2011, 2012, 2019];
  expect(describeYears(yearsKept(loaded, ['2011..2030']))).toBe('2011 to 2012 and 2019');
  expect(describeYears(yearsKept(loaded, ['..2011'], true))).toBe('2012 and 2019');
  expect(describeYears([1970, 1980, 1990, 2000])).toBe('4 years from 1970 to 2000');
});
