import { board } from './board';
import { bars, table } from './result-panels';

const ADJUSTED = ['adjusted_rate', 'adjusted_lower', 'adjusted_upper', 'unreliable'];

export const results = board('results', 'Results', {
  'US mortality': [
    ...bars('us-mortality/leading-causes?limit=10', 'cause', 'deaths'),
    ...table('us-mortality/death-rates', 'year', 'deaths', 'crude_rate', ...ADJUSTED),
    ...table('us-mortality/rates-by-race-and-origin', 'single_race', 'hispanic_origin', 'deaths', ...ADJUSTED),
    ...table('us-mortality/overdoses-by-drug', 'year', 'drug', 'deaths', ...ADJUSTED),
    ...table(
      'us-mortality/life-expectancy',
      ...['year', 'sex', 'life_expectancy', 'life_expectancy_lower', 'life_expectancy_upper'],
    ),
    ...table(
      'us-mortality/monthly-excess',
      ...['period', 'deaths', 'expected', 'excess', 'excess_lower', 'excess_upper', 'percent'],
    ),
    ...bars('us-mortality/suicides-by-year', 'year', 'deaths'),
  ],
  'Global mortality': table('global-mortality/countries?limit=20', 'country', 'deaths', 'rate'),
  'Police shootings': [
    ...table('police-shootings/rate-by-race', 'race', 'victims', 'per_million', 'lower', 'upper', 'ratio_to_white'),
    ...bars('police-shootings/victims-per-capita?limit=10', 'state', 'per_million'),
    ...bars('police-shootings/poverty-by-state?limit=10', 'state', 'poverty_rate'),
  ],
  Audiology: [
    ...bars('audiology/top-diagnoses?limit=10', 'code', 'diagnoses'),
    ...bars('audiology/hearing-loss-by-severity', 'severity', 'evaluations'),
  ],
  'Health spending': [
    ...table('health-spending/correlation', 'year', 'n', 'r', 'lower', 'upper', 'most_influential', 'r_without'),
    ...table('health-spending/spending-vs-coverage', 'country', 'coverage', 'spending'),
  ],
});
