import type { Dataset } from '@vitalstream/declarations';
import { PROFILES } from './analyses/profiles';
import { RELATIONS } from './analyses/relation';
import { coverage } from './coverage';
import { spending } from './spending';

export const healthSpending: Dataset = {
  id: 'health-spending',
  title: 'Health spending',
  description: 'What countries spend on health, from WHO, beside how many of their people are insured, from OECD.',
  downloads: [
    {
      title: 'WHO: Global Health Expenditure Database',
      url: 'https://apps.who.int/nha/database',
      tables: ['spending'],
    },
    {
      title: 'WHO: Global Health Observatory, current health expenditure per capita in US$',
      url: 'https://www.who.int/data/gho',
      tables: ['spending'],
    },
    { title: 'OECD Data Explorer: healthcare coverage', url: 'https://data-explorer.oecd.org/', tables: ['coverage'] },
  ],
  tables: [spending, coverage],
  smallCells: { publicTables: ['spending', 'coverage'] },
  analyses: [...RELATIONS, ...PROFILES],
};
