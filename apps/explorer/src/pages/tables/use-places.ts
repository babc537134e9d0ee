import type { Counts } from '@vitalstream/contract';
import { useEffect, useState } from 'preact/hooks';
import { loadAtlas } from '../../charts/atlas';
import { labelOf } from '../../text/format';
import { mayBePlace } from './question';
import type { Places } from './views';

/** Brazil's states share six codes with those of the US, so a few matches prove nothing. */
const LEAST_SHARE_PLACED = 0.6;

async function findPlaces({ rows }: Counts, column: Counts['columns'][number]): Promise<Places | undefined> {
  const named = [...new Map(rows.map((row) => [row[column.name], labelOf(row, column)]))];
  const maps = column.name.includes('state') ? (['us-states', 'world'] as const) : (['world', 'us-states'] as const);
  for (const map of maps) {
    const atlas = await loadAtlas(map);
    const placed = named.filter(([x, xLabel]) => atlas.placeOf({ x, xLabel })).length;
    if (placed > 1 && placed >= named.length * LEAST_SHARE_PLACED) return { column: column.name, map };
  }
  return undefined;
}

/** Whether one of an answer's keys holds countries or US states. It is `pending` until the outlines have come. */
export function usePlaces(answer: Counts, by: readonly string[]): { places?: Places; pending: boolean } {
  const column = answer.columns.find(({ name }) => by.includes(name) && mayBePlace(name));
  const [found, setFound] = useState<{ of?: string; places?: Places }>({});
  useEffect(() => {
    if (!column) return;
    let isWanted = true;
    const settle = (places?: Places) => isWanted && setFound({ of: column.name, places });
    findPlaces(answer, column).then(settle, () => settle());
    return () => {
      isWanted = false;
    };
  }, [answer]);
  return { places: found.places, pending: column !== undefined && found.of !== column.name };
}
