import { Unavailable } from '@vitalstream/errors';

export class DataGone extends Unavailable {}

/** For data that the current publication needs. It is absent when a newer one has retired it, or the store lost it. */
export function required<T>(stored: T | undefined, source?: { file: string }): T {
  if (stored !== undefined) return stored;
  throw new DataGone(
    source
      ? `The store lacks the rows of "${source.file}". Unless that file has just changed, delete it or drop it again.`
      : 'Stored data was replaced while it was being read. Try again.',
  );
}
