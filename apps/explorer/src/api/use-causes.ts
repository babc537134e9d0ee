import type { CauseList } from '@vitalstream/contract';
import { apiPath } from './paths';
import { useApi } from './use-api';

export type Cause = CauseList['causes'][number];

/** The server takes no longer search. */
const MAX_LENGTH = 200;

/**
 * The causes that have these words. One of the 113 groups is given by its codes where the table has them: two causes
 * in one filter add up, while two filters would keep only the deaths that pass both.
 */
export function useCauses(words: string, hasCodes: boolean): { causes: Cause[]; total: number; stale: boolean } {
  const q = words.trim().slice(0, MAX_LENGTH);
  const { data, stale } = useApi<CauseList>(q.length > 1 ? apiPath(['causes'], { q }) : undefined);
  const causes = (data?.causes ?? []).map((cause) =>
    cause.kind === 'group' && hasCodes && cause.codes
      ? { ...cause, column: 'cause', value: cause.codes.replaceAll(' ', '') }
      : cause,
  );
  return { causes, total: data?.total ?? 0, stale };
}
