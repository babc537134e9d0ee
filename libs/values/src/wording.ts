/** 1234567 as "1,234,567". `toLocaleString` would cost milliseconds to load its data. */
export const grouped = (count: number | string): string =>
  String(count).replace(/^-?\d+/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));

/** "1 death", "2,000 deaths". */
export const counted = (count: number, noun: string): string => `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;

/** Text of more than `most` characters ends there, with "…". */
export const truncated = (text: string, most: number): string =>
  text.length > most ? `${text.slice(0, most)}…` : text;

const NAMED = 5;

/** "a, b", or of many "a, b, c, d, e and 1,995 more". */
export const someOf = (names: readonly unknown[]): string =>
  names.length <= NAMED + 1
    ? names.join(', ')
    : `${names.slice(0, NAMED).join(', ')} and ${grouped(names.length - NAMED)} more`;

/** A saved file has no notes, so its name says when its data is made up. */
export const downloadName = (name: string, isDemo?: boolean) => (isDemo ? `made-up-demo-${name}` : name);
