import { computeExcess } from './excess/excess-task';
import { computeLifeTables, computeMeasures } from './rate-tasks';
import { computeTrend } from './trend/trend';

export { populationsOf } from './denominators/choose';
export { excessDeaths } from './excess/excess';
export { lifeTables } from './life-table';
export { needsPopulation } from './measures';
export { figuresWithRates } from './rates';
export type { Asked } from './scans';
export { trends } from './trend/trend';

export const RATE_TASKS = [computeMeasures, computeLifeTables, computeExcess, computeTrend];
