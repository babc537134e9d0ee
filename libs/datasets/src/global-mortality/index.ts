import type { Dataset } from '@vitalstream/declarations';
import { ANALYSES } from './analyses';
import { hmdDeaths, hmdExposures } from './hmd';
import { countryMortality } from './table';
import { whoCountries, whoDeaths, whoPopulation } from './who';
import { allCauseDeaths } from './world-mortality';

export const globalMortality: Dataset = {
  id: 'global-mortality',
  title: 'Global mortality',
  description:
    "Deaths by country: IHME's estimates for 1970 to 2010, and registered deaths by cause, age, month and week.",
  downloads: [
    {
      title: 'IHME: Global Burden of Disease Study 2010, mortality results 1970–2010',
      url: 'https://ghdx.healthdata.org/gbd-2010',
      tables: ['country_mortality'],
    },
    {
      title: 'WHO Mortality Database: the ICD-10 parts, populations and country codes',
      url: 'https://www.who.int/data/data-collection-tools/who-mortality-database',
      tables: ['who_deaths', 'who_population', 'who_countries'],
    },
    {
      title: 'Human Mortality Database: deaths and exposures by period, 1x1 or 5x1',
      url: 'https://www.mortality.org',
      tables: ['hmd_deaths', 'hmd_exposures'],
    },
    {
      title: 'World Mortality Dataset: deaths by month or week',
      url: 'https://github.com/akarlinsky/world_mortality',
      tables: ['all_cause_deaths'],
    },
  ],
  tables: [countryMortality, whoDeaths, whoPopulation, whoCountries, hmdDeaths, hmdExposures, allCauseDeaths],
  smallCells: { counts: ['deaths'], groups: ['country', 'year'], ofRow: ['rate'] },
  analyses: ANALYSES,
};
