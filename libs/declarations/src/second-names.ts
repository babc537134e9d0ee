// Stacking files leaves a column under two accepted names, each filled in some of the rows. A file's fields then include
// the second names, under keys that say whose they are.

/** No field of a layout has a line end in its name. */
const SEPARATOR = '\n';

/** The key of a layout's field under the `rank`th of its headings that a file has, counted from 0. */
export const secondName = (layout: string, field: string, rank: number): string =>
  [layout, field, rank].join(SEPARATOR);

/** The layout and field that a key stands for. The layout is undefined for a first name. */
export function fieldOfKey(key: string): { layout?: string; field: string } {
  const [layout, field] = key.split(SEPARATOR);
  return field === undefined ? { field: key } : { layout, field };
}
