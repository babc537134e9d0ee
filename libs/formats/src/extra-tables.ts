import type { Fit } from './recognise';

const placesOf = ({ places }: Fit) => [...places.values()].flat();

/**
 * The other tables that a header fills besides the `best`: those that say so, and those that hold other measures of
 * the same things, as when a user has joined several files on their key. `others` are whole, and from the best.
 */
export function extraFitsOf(best: Fit, others: readonly Fit[]): Fit[] {
  const chosen = [best];
  for (const fit of others) {
    if (chosen.some(({ table }) => table === fit.table)) continue;
    const hasSameKey = best.table.key !== undefined && best.table.key.join() === fit.table.key?.join();
    const read = new Set(chosen.flatMap(placesOf));
    const readsMore = placesOf(fit).some((place) => !read.has(place));
    if (fit.layout.beside === best.table.name || (hasSameKey && readsMore)) chosen.push(fit);
  }
  return chosen.slice(1);
}
