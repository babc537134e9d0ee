import { fromPieces, watch } from '../bytes';
import { damaged } from '../containers/pump';
import { convertedTable } from '../converted/rows';
import type { Found, Walk } from '../found';
import { LIMITS, TOO_MANY_COLUMNS } from '../limits';
import { fitsOf, isWhole, matchOf } from '../recognise';
import type { RandomAccess } from '../types';
import { explainUnknown } from '../unknown-header';

function refuse(error: unknown): never {
  throw damaged('Parquet file', error);
}

async function* refusingDamage(pieces: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* pieces;
  } catch (error) {
    refuse(error);
  }
}

/** The table of a Parquet file, converted to text so that it is read exactly as its CSV would be. */
export async function* findInParquet(path: string, file: RandomAccess, walk: Walk): AsyncGenerator<Found> {
  // The decoders take a while to load, and most runs need none.
  const { openParquet } = await import('./records');
  const { header, records } = await openParquet(file).catch(refuse);
  if (header.length > LIMITS.columns) return yield { path, why: TOO_MANY_COLUMNS };
  const fits = fitsOf(header, walk.tables);
  if (!isWhole(fits[0])) return yield { path, ...explainUnknown('a Parquet file', [header], walk.tables) };
  const pieces = fromPieces(refusingDamage(records()));
  const body = watch(pieces, ({ length }) => walk.countUnpacked(length));
  yield convertedTable(path, matchOf(fits, []), { header, numbered: true }, body);
}
