import type { Dataset } from '@vitalstream/declarations';
import { CAUSES } from './analyses/causes';
import { COUNTS } from './analyses/counts';
import { deathRates } from './analyses/death-rates';
import { SAVED_QUERIES } from './analyses/saved';
import { deaths } from './deaths';
import { dispositionModel } from './disposition-model';
import { usPopulationByAge, usPopulationByRace } from './finer-populations';
import { codeLabels, icd10Titles } from './labels';
import { usPopulation } from './population';

export const usMortality: Dataset = {
  id: 'us-mortality',
  title: 'US mortality',
  description: 'Death certificates of the United States, from the National Center for Health Statistics (NCHS).',
  place: 'the United States',
  headline: ['overdoses-by-drug', 'leading-causes'],
  downloads: [
    {
      title: 'Kaggle: Death in the United States, 2005–2015',
      url: 'https://www.kaggle.com/datasets/cdc/mortality',
      tables: ['deaths', 'code_labels'],
    },
    {
      title: 'NCHS: mortality multiple cause files',
      url: 'https://www.cdc.gov/nchs/data_access/vitalstatsonline.htm',
      tables: ['deaths'],
    },
    {
      title: 'NBER: the same records as CSV',
      url: 'https://www.nber.org/research/data/mortality-data-vital-statistics-nchs-multiple-cause-death-data',
      tables: ['deaths'],
    },
    {
      title: 'Census Bureau: national population by single year of age and sex',
      url: 'https://www2.census.gov/programs-surveys/popest/datasets/',
      tables: ['us_population', 'us_population_by_age'],
    },
    {
      title: 'Census Bureau: monthly national population by age, sex, race and Hispanic origin (alldata-r)',
      url: 'https://www2.census.gov/programs-surveys/popest/datasets/',
      tables: ['us_population_by_race'],
    },
    { title: 'Any list of ICD-10 codes with the header Code,Description', tables: ['icd10_titles'] },
  ],
  models: [dispositionModel],
  tables: [deaths, usPopulation, usPopulationByAge, usPopulationByRace, codeLabels, icd10Titles],
  smallCells: {
    counts: ['deaths'],
    groups: [
      ...['year', 'month', 'weekday', 'sex', 'age', 'age_label', 'age_group', 'education', 'resident_status'],
      ...['race', 'single_race', 'hispanic_origin', 'population'],
      ...['cause', 'leading_cause', 'drug', 'intent', 'manner', 'disposition'],
    ],
    ofRow: [
      ...['crude_rate', 'crude_lower', 'crude_upper', 'rate', 'rate_lower', 'rate_upper', 'unreliable'],
      ...['adjusted_rate', 'adjusted_se', 'adjusted_lower', 'adjusted_upper', 'ypll', 'ypll_rate'],
      ...['life_expectancy', 'life_expectancy_lower', 'life_expectancy_upper'],
    ],
    ofOtherRows: ['share'],
  },
  analyses: [...CAUSES, deathRates, ...COUNTS, ...SAVED_QUERIES],
};
