import type { FileRecord } from '@vitalstream/contract';
import { Badge, PageHeading } from '../../components/page';
import { Problem } from '../../components/problem';
import { href } from '../../state/address';
import { readyAnalyses, useCatalogue } from '../../state/catalogue';
import { useStore } from '../../state/store';
import { dismissUpload, retryUpload, type Upload, uploads } from '../../state/uploads';
import { countOf, formatBytes, formatTime } from '../../text/format';
import { DropZone } from './drop-zone';
import { DeleteButton, FileState, Progress, StatusBadge, useTableTitle } from './file-parts';

function UploadItem({ upload }: { upload: Upload }) {
  const { name, file, sent, error } = upload;
  return (
    <li>
      <div class="row">
        <Badge tone={error ? 'bad' : 'busy'}>{error ? 'Not sent' : 'Sending'}</Badge>
        <strong class="file-name">{name}</strong>
        {error && (
          <button class="quiet" onClick={() => dismissUpload(upload)}>
            Dismiss
          </button>
        )}
      </div>
      {error ? (
        <Problem error={error}>
          {error.passing && <button onClick={() => retryUpload(upload)}>Try again</button>}
        </Problem>
      ) : (
        <Progress label={`Sending ${name}`} percent={sent * 100}>
          {formatBytes(file.size)}
        </Progress>
      )}
    </li>
  );
}

export function FileItem({ file, withWarnings }: { file: FileRecord; withWarnings?: boolean }) {
  const { name, status, rows, warnings, members } = file;
  const tableTitle = useTableTitle();
  const tables = [file, ...(members ?? [])].map(({ table }) => table);
  const dataset = useCatalogue().datasets.find((candidate) =>
    candidate.tables.some((table) => tables.includes(table.name)),
  );
  const table = dataset?.tables.find((candidate) => tables.includes(candidate.name));
  const page = href(['files', name]);
  const facts = [
    tableTitle(file.table) ?? (members && countOf(members.length, 'member')),
    status === 'loaded' && countOf(rows.accepted, 'row'),
    !file.suppressed && formatBytes(file.size),
    formatTime(file.droppedAt),
  ];
  return (
    <li>
      <div class="row">
        <span aria-live="polite">
          <StatusBadge status={status} />
        </span>
        <a class="file-name" href={page}>
          {name}
        </a>
        <DeleteButton name={name} />
      </div>
      <div class="row facts">
        <span>{facts.filter(Boolean).join(' · ')}</span>
        {rows.rejected > 0 && (
          <a class="badge warning" href={page}>
            {countOf(rows.rejected, 'rejected row')}
          </a>
        )}
        {warnings.length > 0 && (
          <a class="badge warning" href={page}>
            {countOf(warnings.length, 'warning')}
          </a>
        )}
        {status === 'loaded' && dataset && readyAnalyses(dataset).length > 0 && (
          <a href={href(['results', dataset.id])}>Explore {dataset.title}</a>
        )}
        {status === 'loaded' && table && (table.own || table.roles.counts === 'deaths') && !withWarnings && (
          <a href={href(['tables', table.name, 'query'])}>Ask a question</a>
        )}
      </div>
      {withWarnings && warnings.length > 0 && (
        <ul class="muted">
          {warnings.map((warning) => (
            <li key={warning}>{warning}</li>
          ))}
        </ul>
      )}
      <FileState file={file} />
    </li>
  );
}

export function FilesPage() {
  const { files } = useCatalogue();
  const sending = useStore(uploads);
  const newestFirst = [...files].sort((a, b) => b.droppedAt.localeCompare(a.droppedAt));
  return (
    <>
      <PageHeading title="Files">
        A file counts whole or not at all, and every row is accounted for. A new file under an old name replaces it.
      </PageHeading>
      <DropZone />
      {sending.length + files.length === 0 ? (
        <p class="placeholder">
          No files yet. <a href="#/">See where to download each data set</a>.
        </p>
      ) : (
        <ul class="card file-list" aria-label="Files">
          {sending.map((upload, index) => (
            <UploadItem key={index} upload={upload} />
          ))}
          {newestFirst.map((file) => (
            <FileItem key={file.name} file={file} />
          ))}
        </ul>
      )}
    </>
  );
}
