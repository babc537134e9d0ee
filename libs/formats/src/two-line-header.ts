import type { Table } from '@vitalstream/declarations';

export const isYear = (cell: string): boolean => /^\s*(?:19|20)\d\d\s*$/.test(cell);

/**
 * The header that two lines make, where the lower has years and the upper says what they count. An upper heading spans
 * the years up to the next one, as a merged cell does, and stands alone where the lower line is blank.
 */
export function twoLineHeader(upper: readonly string[], lower: readonly string[]): string[] | undefined {
  if (!lower.some(isYear)) return undefined;
  let spanning = '';
  return lower.map((cell, place) => {
    const above = upper[place]?.trim() ?? '';
    spanning = above || spanning;
    return isYear(cell) ? `${spanning} ${cell.trim()}` : cell.trim() || above;
  });
}

/** Only a layout with years across its columns may have such a header. */
export const hasYearsAcross = ({ layouts }: Table): boolean => layouts.some(({ requiresMore }) => requiresMore);
