import 'reflect-metadata';
import type { Service } from '@vitalstream/service';
import type { ServiceName } from '@vitalstream/settings';

const MAINS: Record<ServiceName, () => Promise<{ service: Service }>> = {
  ingestor: () => import('@vitalstream/ingestor'),
  cleaner: () => import('@vitalstream/cleaner'),
  aggregator: () => import('@vitalstream/aggregator'),
  'ml-trainer': () => import('@vitalstream/ml-trainer'),
  'results-api': () => import('@vitalstream/results-api'),
};

/** Runs the code of these services alone, so that a command starts sooner. */
export const loadServices = (names: readonly ServiceName[]): Promise<Service[]> =>
  Promise.all(names.map(async (name) => (await MAINS[name]()).service));
