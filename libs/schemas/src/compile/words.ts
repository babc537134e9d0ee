// What files write in place of a value.

const WITHHELD =
  /^(?:suppress(?:ed)?|supp|unreliable|withheld|censored|masked|redacted|confidential|\*{1,3}|[#?†‡~:]|\[[a-z]\]|[<≤]=? ?\d{1,2})$/i;
const UNKNOWN =
  /^(?:unknown|unk|missing|none|blank|\(blank\)|no data|undetermined|unspecified|indeterminate|not (?:applicable|available|stated|known|reported|recorded|specified)|n[sdr]|#[a-z/0]+[!?]|ignorado|desconocido|indeterminado)$/i;

/** Such as `Suppressed` or `<5`: there is a value, which the publisher keeps back. */
export const isWithheld = (text: string) => WITHHELD.test(text);

/** Such as `Suppressed`, `<5` or `Not stated`: it says only that there is no value to be had. */
export const isPlaceholder = (text: string) => WITHHELD.test(text) || UNKNOWN.test(text);

/** pandas writes the code 9 as 9.0 in a column that has gaps. */
export const withoutPointZero = (text: string) => text.replace(/^(-?\d+)\.0$/, '$1');

/** The form in which a value is compared with those that a schema lists: 01 is 1, and case and spacing don't count. */
export const looseText = (text: string) =>
  withoutPointZero(text.trim())
    .replace(/^0+(?=\d+$)/, '')
    .replace(/\s+/g, ' ')
    .normalize()
    .toLowerCase();
