import type { FileRecord, FileStatus } from '@vitalstream/contract';
import { useRef } from 'preact/hooks';
import { request } from '../../api/client';
import { apiPath } from '../../api/paths';
import { useAction } from '../../api/use-action';
import { refreshAll } from '../../api/use-api';
import { Badge, type Tone } from '../../components/page';
import { Problem } from '../../components/problem';
import { useCatalogue } from '../../state/catalogue';
import { navigate } from '../../state/route';
import { capitalise, countOf } from '../../text/format';
import { Refusal, useNewTable } from './refusal';

const TONES: Record<FileStatus, Tone> = { loading: 'busy', loaded: 'good', duplicate: 'plain', refused: 'bad' };

export const StatusBadge = ({ status }: { status: FileStatus }) => (
  <Badge tone={TONES[status]}>{capitalise(status)}</Badge>
);

export function useTableTitle(): (name: string | null) => string | undefined {
  const tables = useCatalogue().datasets.flatMap((dataset) => dataset.tables);
  return (name) => tables.find((table) => table.name === name)?.title;
}

export function Progress({ label, percent, children }: { label: string; percent?: number; children: string }) {
  return (
    <div class="progress">
      <progress aria-label={label} max={100} value={percent} />
      <small>{percent === undefined ? children : `${Math.floor(percent)}% · ${children}`}</small>
    </div>
  );
}

/** What a file's status leaves to say. */
export function FileState({ file }: { file: FileRecord }) {
  useNewTable(file);
  switch (file.status) {
    case 'loading':
      return (
        <Progress
          label={`Loading ${file.name}`}
          percent={file.progress?.percent}
        >{`${countOf(file.rows.read, 'row')} read`}</Progress>
      );
    case 'refused':
      return <Refusal file={file} />;
    case 'duplicate':
      return <p class="muted">The same content as {file.duplicateOf ?? 'another file'}, so it counts once.</p>;
    case 'loaded':
      return null;
  }
}

export function DeleteButton({ name }: { name: string }) {
  const dialog = useRef<HTMLDialogElement>(null);
  const { run, busy, error } = useAction();
  const remove = async () => {
    await request(apiPath(['files', name], { wait: 'true' }), { method: 'DELETE' });
    dialog.current?.close();
    navigate('#/files');
    refreshAll();
  };
  if (useCatalogue().demo) return null;
  return (
    <>
      <button class="quiet" aria-label={`Delete ${name}`} onClick={() => dialog.current?.showModal()}>
        Delete
      </button>
      <dialog ref={dialog} aria-label="Delete this file?">
        <h2>Delete this file?</h2>
        <p>
          <strong>{name}</strong> leaves the bucket, and its rows leave every result.
        </p>
        <Problem error={error} />
        <div class="row end">
          <button onClick={() => dialog.current?.close()}>Keep it</button>
          <button class="danger" disabled={busy} onClick={() => run(remove)}>
            {busy ? 'Deleting…' : 'Delete it'}
          </button>
        </div>
      </dialog>
    </>
  );
}
