import type { FileRecord, MemberRecord, Rejects } from '@vitalstream/contract';
import { apiPath } from '../../api/paths';
import { useApi } from '../../api/use-api';
import { Pager, usePage } from '../../components/data-table';
import { Loading, PageHeading, Stats, TableFrame } from '../../components/page';
import { Problem, TokenForm } from '../../components/problem';
import { useLocked } from '../../state/catalogue';
import { capitalise, countOf, formatBytes, formatCount, formatTime, NO_VALUE } from '../../text/format';
import { DeleteButton, FileState, StatusBadge, useTableTitle } from './file-parts';

const COUNTS = ['read', 'accepted', 'rejected', 'skipped'] as const;

function RejectedRows({ file }: { file: FileRecord }) {
  const { offset, size } = usePage(file.rows.rejected);
  const path = apiPath(['files', file.name, 'rejects'], { limit: size, offset });
  const { data, error } = useApi<Rejects>(path, { revision: `${file.droppedAt} ${file.status} ${file.rows.rejected}` });
  if (!data) return error ? <Problem error={error} /> : <Loading />;
  const headings = [...(file.members ? ['Member'] : []), 'Line', 'Column', 'Value', 'Reason'];
  return (
    <>
      <TableFrame label="Rejected rows">
        <thead>
          <tr>
            {headings.map((heading) => (
              <th key={heading} scope="col">
                {heading}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {data.rows.map(({ member, line, column, value, reason }, index) => (
            <tr key={index}>
              {file.members && <td>{member}</td>}
              <td>{line}</td>
              <td>{column ?? NO_VALUE}</td>
              <td>
                <code>{value}</code>
              </td>
              <td class="prose">{reason}</td>
            </tr>
          ))}
        </tbody>
      </TableFrame>
      <Pager total={data.total} />
    </>
  );
}

function Members({ members }: { members: readonly MemberRecord[] }) {
  const tableTitle = useTableTitle();
  return (
    <TableFrame label="Members">
      <thead>
        <tr>
          {['Name', 'Status', 'Table'].map((heading) => (
            <th key={heading} scope="col">
              {heading}
            </th>
          ))}
          {COUNTS.map((count) => (
            <th key={count} scope="col" class="number">
              {capitalise(count)}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {members.map(({ name, status, table, rows }) => (
          <tr key={name}>
            <td>{name}</td>
            <td>
              <StatusBadge status={status} />
            </td>
            <td>{tableTitle(table) ?? NO_VALUE}</td>
            {COUNTS.map((count) => (
              <td key={count} class="number">
                {formatCount(rows[count])}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </TableFrame>
  );
}

export function FilePage({ file }: { file: FileRecord }) {
  const { name, rows, skips, warnings, members, replaced, checksum } = file;
  const locked = useLocked();
  const facts = [
    useTableTitle()(file.table),
    !file.suppressed && formatBytes(file.size),
    `dropped ${formatTime(file.droppedAt)}`,
    replaced && `replaces the version of ${formatTime(replaced.droppedAt)}`,
  ];
  return (
    <>
      <PageHeading title={name} parent={{ title: 'Files', href: '#/files' }}>
        {facts.filter(Boolean).join(' · ')}
      </PageHeading>
      <section class="card">
        <div class="row spread">
          <StatusBadge status={file.status} />
          <DeleteButton name={name} />
        </div>
        <FileState file={file} />
        <Stats stats={COUNTS.map((count) => ({ title: `Rows ${count}`, value: formatCount(rows[count]) }))} />
        {skips.length > 0 && (
          <ul>
            {skips.map(({ reason, count }) => (
              <li key={reason}>{`${countOf(count, 'row')} skipped: ${reason}.`}</li>
            ))}
          </ul>
        )}
        {checksum && (
          <p class="sources">
            <b>BLAKE3 of its content:</b> <code>{checksum}</code>
          </p>
        )}
      </section>
      {warnings.length > 0 && (
        <section class="notice warning">
          <h2>Warnings</h2>
          <ul>
            {warnings.map((warning) => (
              <li key={warning}>{warning}</li>
            ))}
          </ul>
        </section>
      )}
      {members && (
        <section class="card">
          <h2>In this archive</h2>
          <Members members={members} />
        </section>
      )}
      {rows.rejected > 0 && (
        <section class="card">
          <h2>Rejected rows</h2>
          <p class="muted">These count in no result. Mend them, and drop the file again under the same name.</p>
          {locked ? <TokenForm refused={false} /> : <RejectedRows file={file} />}
        </section>
      )}
    </>
  );
}
