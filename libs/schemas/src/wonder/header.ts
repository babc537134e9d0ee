import { columnName } from '../names';

/** A grouping: the places of its words and of its code. */
export interface Pair {
  heading: string;
  label: number;
  code: number;
}

export interface WonderHeader {
  notes: number;
  pairs: Pair[];
  deaths: number;
  /** The places of the population, the rates and their like. */
  measures: number[];
}

/** An export's header has `Notes`, pairs of `X` and `X Code`, and `Deaths`. Undefined for any other. */
export function wonderHeaderOf(header: readonly string[]): WonderHeader | undefined {
  if (!header.some((heading) => /notes/i.test(heading))) return undefined;
  const names = header.map((heading) => columnName(heading));
  const [notes, deaths] = [names.indexOf('notes'), names.indexOf('deaths')];
  const pairs = names.flatMap((name, label): Pair[] => {
    const code = names.indexOf(`${name}_code`);
    return name && code >= 0 ? [{ heading: header[label].trim(), label, code }] : [];
  });
  if (notes < 0 || deaths < 0 || pairs.length === 0) return undefined;
  const used = new Set([notes, deaths, ...pairs.flatMap(({ label, code }) => [label, code])]);
  const measures = [...names.keys()].filter(
    (place) => names[place] && !used.has(place) && !/^(?:x|unnamed_\d+)$/.test(names[place]),
  );
  return { notes, pairs, deaths, measures };
}
