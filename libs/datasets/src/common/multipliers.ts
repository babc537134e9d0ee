import { isMissing, withoutLabel } from '@vitalstream/values';

/** How SDMX, OECD.Stat and WHO head the power of ten by which a row's figure is to be multiplied. */
export const MULTIPLIER_HEADERS = ['UNIT_MULT', 'Unit multiplier', 'PowerCode Code', 'PowerCode'];
export const IN_MULTIPLES = 'its unit is thousands, millions or another multiple';

export const isMultiplied = (multiplier = ''): boolean =>
  !isMissing(multiplier) && !/^(?:0(?:[.,]0*)?|units?|ones?)$/i.test(withoutLabel(multiplier));
