import type { Dataset } from '@vitalstream/declarations';
import { audiology } from './audiology';
import { globalMortality } from './global-mortality';
import { healthSpending } from './health-spending';
import { policeShootings } from './police-shootings';
import { usMortality } from './us-mortality';

export const DATASETS: readonly Dataset[] = [usMortality, globalMortality, policeShootings, audiology, healthSpending];

/** The generators of made-up files, which most commands never load. */
export const loadSamples = () => import('./samples');
