import { useMemo } from 'preact/hooks';
import { VIEW } from '../state/address';
import { changeQuery, useViewOption } from '../state/route';
import {
  codeOf,
  type Column,
  formatNumber,
  isQuantity,
  isSuppressed,
  labelOf,
  NO_VALUE,
  quantityFormat,
  type Row,
  unsaidUnit,
} from '../text/format';
import { sortRows } from '../text/sort';
import { Code, TableFrame } from './page';

const PAGE_ROWS = 100;

/** The offset of the page that the URL names, held within the rows that there are. */
export function usePage(total = Infinity): { offset: number; size: number } {
  const [page] = useViewOption('page');
  const wanted = Math.floor(Number(page)) || 1;
  return { offset: (Math.max(1, Math.min(wanted, Math.ceil(total / PAGE_ROWS))) - 1) * PAGE_ROWS, size: PAGE_ROWS };
}

export function Pager({ total, of = 'Rows' }: { total: number; of?: string }) {
  const { offset, size } = usePage(total);
  const [, setPage] = useViewOption('page');
  if (total <= size) return null;
  const page = offset / size + 1;
  return (
    <div class="row pager">
      <span role="status">
        {of} {formatNumber(offset + 1)} to {formatNumber(Math.min(total, offset + size))} of {formatNumber(total)}
      </span>
      <button disabled={page === 1} onClick={() => setPage(String(page - 1))}>
        Previous
      </button>
      <button disabled={offset + size >= total} onClick={() => setPage(String(page + 1))}>
        Next
      </button>
    </div>
  );
}

interface DataTableProps {
  label: string;
  columns: readonly Column[];
  rows: readonly Row[];
  /** Stays at the foot, whatever the order and the page. */
  totals?: Row;
}

/** Rows with labels and their codes. A heading sorts by its column, then reverses, then restores the order. */
export function DataTable({ label, columns, rows, totals }: DataTableProps) {
  const [sort] = useViewOption('sort');
  const { offset, size } = usePage(rows.length);
  const descending = sort?.startsWith('-') ?? false;
  const sortedBy = columns.find((column) => column.name === sort?.replace(/^-/, ''));
  const sorted = useMemo(() => (sortedBy ? sortRows(rows, sortedBy, descending) : rows), [rows, sortedBy, descending]);
  const formats = useMemo(
    () => columns.map((column) => isQuantity(column) && quantityFormat(column, rows)),
    [columns, rows],
  );

  const nextSort = (column: Column) => {
    const cycle = isQuantity(column) ? [`-${column.name}`, column.name] : [column.name, `-${column.name}`];
    changeQuery({ [`${VIEW}sort`]: cycle[cycle.indexOf(sort ?? '') + 1], [`${VIEW}page`]: undefined });
  };

  const cells = (row: Row) =>
    columns.map((column, index) => {
      const [format, value] = [formats[index], row[column.name]];
      if (format)
        return (
          <td key={column.name} class="number">
            {value === null && isSuppressed(row) ? <i class="muted">Suppressed</i> : format(value)}
          </td>
        );
      // A null among the keys is a group of its own; after a measure it is only a blank.
      const isKey = !formats.slice(0, index).some(Boolean);
      return (
        <td key={column.name} class={value === null ? 'muted' : undefined}>
          {value === null && !isKey ? NO_VALUE : labelOf(row, column)}
          <Code code={codeOf(row, column)} />
        </td>
      );
    });

  return (
    <>
      <TableFrame label={label}>
        <thead>
          <tr>
            {columns.map((column) => (
              <th
                key={column.name}
                scope="col"
                class={isQuantity(column) ? 'number' : undefined}
                aria-sort={column === sortedBy ? (descending ? 'descending' : 'ascending') : undefined}
              >
                <button title={column.description} onClick={() => nextSort(column)}>
                  <span>
                    {column.title}
                    {unsaidUnit(column) && <small>{column.unit}</small>}
                  </span>
                </button>
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {sorted.slice(offset, offset + size).map((row, index) => (
            <tr key={index}>{cells(row)}</tr>
          ))}
        </tbody>
        {totals && (
          <tfoot>
            <tr>{cells(totals)}</tr>
          </tfoot>
        )}
      </TableFrame>
      <Pager total={rows.length} />
    </>
  );
}
