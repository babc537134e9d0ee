/** A border and two spaces go with each column, and one more border ends the row. */
const PADDING = 3;
const NARROWEST_TEXT = 16;

export interface TableColumn {
  /** The width of its longest line. */
  width: number;
  /** The least to which it may be wrapped: a number is never broken. */
  unbreakable: number;
}

/** Some of a table's columns, by position, and their widths. */
export type Panel = { at: number; width: number }[];

const widthOf = (panel: Panel) => panel.reduce((sum, { width }) => sum + width + PADDING, 1);

/**
 * Lays a table out within a width. Text is wrapped. If that is not enough, the columns go into several panels, each of
 * which repeats the first `keys` of them.
 */
export function fitTable(columns: readonly TableColumn[], keys: number, available: number): Panel[] {
  const narrowest = columns.map(({ width, unbreakable }, at) => ({
    at,
    width: Math.min(width, Math.max(unbreakable, NARROWEST_TEXT)),
  }));
  let repeated = narrowest.slice(0, keys);
  if (widthOf(repeated) > (available * 2) / 3) repeated = [];
  const panels: Panel[] = [[...repeated]];
  for (const column of narrowest.slice(repeated.length)) {
    const last = panels[panels.length - 1];
    if (last.length > repeated.length && widthOf([...last, column]) > available) panels.push([...repeated, column]);
    else last.push(column);
  }
  return panels.map((panel) => {
    let spare = Math.max(0, available - widthOf(panel));
    return panel.map(({ at, width }) => {
      const more = Math.min(spare, columns[at].width - width);
      spare -= more;
      return { at, width: width + more };
    });
  });
}

/** Breaks lines between words, and inside a word only if it is too long for a line. */
export function wrap(text: string, width: number): string {
  const line = new RegExp(String.raw`\S.{0,${Math.max(0, width - 1)}}(?= |$)|\S{1,${Math.max(1, width)}}`, 'gmu');
  return text.length <= width ? text : (text.match(line) ?? []).join('\n');
}
