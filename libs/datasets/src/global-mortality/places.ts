import type { Column } from '@vitalstream/declarations';
import { type Code, coded, text } from '@vitalstream/kinds';
import { COUNTRY } from '../common/countries';

const MAX_PLACES = 2000;

/**
 * The column `country` of a publisher that also has places without an ISO3 code: `others`, under its own codes. A place
 * that is in neither list keeps what the file calls it, as publishers add them more often than we release.
 */
export function countryOr(others: readonly Code[]): Column {
  const other = coded('Country', others);
  return text('Country', {
    description: "Its ISO3 code, or the publisher's code for a place without one.",
    expects: "a country's code or its English name",
    required: true,
    maxDistinct: MAX_PLACES,
    clean: (name) => String(other.parse(name, {}) ?? COUNTRY.parse(name, {}) ?? name),
    label: (code, tables) => other.label?.(code, tables) ?? COUNTRY.label?.(code, tables) ?? null,
  });
}
