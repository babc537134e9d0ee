import type { RateParameters } from '@vitalstream/contract';
import type { RateOptions } from './measures/measure';

export const withDefaults = ({
  standard = 'us2000',
  method = 'exact',
  before = 75,
  population,
}: RateParameters): RateOptions => ({
  standard,
  method,
  before,
  population,
});
