import { secondName } from '@vitalstream/declarations';
import type { Fit } from './recognise';

const isRowByRow = ({ layout }: Fit) => !layout.reshape && !layout.spread;

/** Each field's places, without those that are another field's first choice. */
function ownPlaces({ allPlaces }: Fit): [field: string, places: number[]][] {
  const firsts = new Set([...allPlaces.values()].map(([first]) => first));
  return [...allPlaces].map(([field, [first, ...rest]]) => [
    field,
    [first, ...rest.filter((place) => !firsts.has(place))],
  ]);
}

/**
 * The further fields of a file that was stacked from years or versions: the other headings of the best layout's fields,
 * and the fields of each other layout of its table that reads a column more. `others` are whole.
 */
export function secondNamesOf(best: Fit, others: readonly Fit[]): Record<string, { index: number }> {
  if (!isRowByRow(best)) return {};
  const fields: Record<string, { index: number }> = {};
  const read = new Set<number>();
  for (const fit of [best, ...others.filter((other) => other.table === best.table && isRowByRow(other))]) {
    const own = ownPlaces(fit);
    if (own.every(([, places]) => places.every((place) => read.has(place)))) continue;
    for (const [field, places] of own) {
      places.forEach((index, rank) => {
        read.add(index);
        if (fit !== best || rank > 0) fields[secondName(fit.layout.id, field, rank)] = { index };
      });
    }
  }
  return fields;
}
