import { useEffect, useState } from 'preact/hooks';
import { Store, useStore } from '../state/store';
import { token } from '../state/token';
import { ApiError, request } from './client';

const RETRY_MS = 3000;

const refreshes = new Store(0);

/** Has everything on the page ask again, as after a write. */
export const refreshAll = (): void => refreshes.set(refreshes.value + 1);

document.addEventListener('visibilitychange', () => document.hidden || refreshAll());

export interface Resource<T> {
  data?: T;
  error?: ApiError;
  /** Whether `data` still answers an earlier path. */
  stale: boolean;
}

interface Answer<T> {
  path?: string;
  text?: string;
  data?: T;
  error?: ApiError;
}

interface Freshness {
  /** Asks again when this changes. */
  revision?: string | number;
  /** Asks again this many milliseconds after each answer, while the tab is in view. */
  every?: number;
}

/** The JSON at a path. An answer that has not changed keeps its identity, so nothing is drawn again for it. */
export function useApi<T>(path: string | undefined, { revision, every }: Freshness = {}): Resource<T> {
  const [answer, setAnswer] = useState<Answer<T>>({});
  const triggers = [path, revision, every, useStore(token), useStore(refreshes)];

  useEffect(() => {
    if (path === undefined) return;
    const abort = new AbortController();
    let timer: number | undefined;
    let shownEtag: string | null = null;

    const ask = async () => {
      let wait = every;
      try {
        const response = await request(path, { signal: abort.signal });
        const etag = response.headers.get('etag');
        // The list of files may be megabytes, and is asked for every second.
        if (etag === null || etag !== shownEtag) {
          const text = await response.text();
          if (abort.signal.aborted) return;
          const data = JSON.parse(text) as T;
          setAnswer((last) => (last.path === path && last.text === text ? last : { path, text, data }));
        }
        shownEtag = etag;
      } catch (cause) {
        if (abort.signal.aborted) return;
        const error = ApiError.from(cause);
        shownEtag = null;
        setAnswer((last) => ({ path, error, data: error.passing && last.path === path ? last.data : undefined }));
        wait = error.passing ? RETRY_MS : undefined;
      }
      if (wait && !abort.signal.aborted && !document.hidden) timer = window.setTimeout(ask, wait);
    };

    void ask();
    return () => {
      abort.abort();
      clearTimeout(timer);
    };
  }, triggers);

  if (path === undefined) return { stale: false };
  const stale = answer.path !== path;
  return { data: answer.data, error: stale ? undefined : answer.error, stale };
}
