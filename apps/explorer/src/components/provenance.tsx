import type { DatasetInfo, Tabular } from '@vitalstream/contract';
import { Fragment } from 'preact';
import { href } from '../state/address';
import { countOf, formatTime, listSome } from '../text/format';
import { Prose } from './page';

const MAX_FILES_LINKED = 50;

export const Cautions = ({ cautions }: { cautions: readonly string[] }) =>
  cautions.length > 0 && (
    <ul class="notice warning cautions" aria-label="Cautions">
      {cautions.map((caution) => (
        <li key={caution}>
          <Prose text={caution} />
        </li>
      ))}
    </ul>
  );

export const Notes = ({ notes }: { notes: readonly string[] }) =>
  notes.length > 0 && (
    <div class="notes">
      <h2>What to know</h2>
      <ul>
        {notes.map((note) => (
          <li key={note}>
            <Prose text={note} />
          </li>
        ))}
      </ul>
    </div>
  );

type Origin = Pick<Tabular, 'updatedAt'> & { sources: readonly string[]; publishers?: readonly string[] };

/** The publishers or, where none is declared, the files. */
export const creditOf = ({ publishers = [], sources }: Origin): string =>
  publishers.length > 0 ? publishers.join('; ') : listSome(sources);

export function Sources(origin: Origin) {
  const { sources, updatedAt } = origin;
  if (sources.length === 0) return null;
  return (
    <details class="sources">
      <summary>
        <b>Source:</b> {creditOf(origin)} · {countOf(sources.length, 'file')}
        {updatedAt && ` · Updated ${formatTime(updatedAt)}`}
      </summary>
      {sources.slice(0, MAX_FILES_LINKED).map((name, index) => (
        <Fragment key={name}>
          {index > 0 && ', '}
          <a href={href(['files', name])}>{name}</a>
        </Fragment>
      ))}
      {sources.length > MAX_FILES_LINKED && ` and ${countOf(sources.length - MAX_FILES_LINKED, 'other')}`}
    </details>
  );
}

/** Where a data set's files come from: all of them, or those that fill some tables. */
export function Downloads({ dataset, tables }: { dataset: DatasetInfo; tables?: readonly string[] }) {
  const downloads = dataset.downloads.filter(
    (download) => !tables || download.tables.some((table) => tables.includes(table)),
  );
  return (
    <ul class="downloads">
      {downloads.map(({ title, url }) => (
        <li key={title}>
          {url ? (
            <a href={url} target="_blank" rel="noreferrer">
              {title}
            </a>
          ) : (
            title
          )}
        </li>
      ))}
    </ul>
  );
}
