import { adjusted } from './adjusted-rate';
import { lifeExpectancy } from './life-expectancy';
import { rate } from './rate';
import { ypll } from './ypll';

export const POPULATION_MEASURES = { rate, adjusted_rate: adjusted, ypll, life_expectancy: lifeExpectancy };

export type MeasureName = keyof typeof POPULATION_MEASURES;

export const needsPopulation = (name: string): name is MeasureName => Object.hasOwn(POPULATION_MEASURES, name);
