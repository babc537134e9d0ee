import type { ColumnInfo, Profile } from '@vitalstream/contract';
import { apiPath } from '../../api/paths';
import { useApi } from '../../api/use-api';
import { ApiCall } from '../../components/api-call';
import { Loading, Stats, TableFrame } from '../../components/page';
import { Problem } from '../../components/problem';
import { Notes, Sources } from '../../components/provenance';
import {
  formatNumber,
  formatPercent,
  isQuantity,
  NO_VALUE,
  plainText,
  titleWithUnit,
  type Value,
} from '../../text/format';

const HEADINGS = ['Missing', 'Distinct', 'Mean', 'Standard deviation', 'Least', 'Greatest'];

function statistic(value: Value, column: ColumnInfo): string {
  if (value === null) return NO_VALUE;
  if (typeof value !== 'number') return plainText(value);
  return isQuantity(column) ? formatNumber(value) : String(Number(value.toFixed(2)));
}

export function ProfileView({ table, revision }: { table: string; revision: number }) {
  const path = apiPath(['tables', table]);
  const { data, error } = useApi<Profile>(path, { revision });
  if (!data) return error ? <Problem error={error} /> : <Loading />;
  return (
    <>
      <section class="card" aria-label="Profile">
        <Stats
          stats={[
            { title: 'Rows', value: formatNumber(data.rows) },
            { title: 'Columns', value: formatNumber(data.columns.length) },
            { title: 'Duplicates removed', value: formatNumber(data.duplicatesRemoved) },
          ]}
        />
        <TableFrame label="Columns">
          <thead>
            <tr>
              <th scope="col">Column</th>
              {HEADINGS.map((heading) => (
                <th key={heading} scope="col" class="number">
                  {heading}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {data.columns.map((column) => (
              <tr key={column.name}>
                <th scope="row" title={column.description}>
                  {titleWithUnit(column)} <code class="muted">{column.name}</code>
                </th>
                <td class="number">
                  {column.missing > 0 && <span class="muted">({formatPercent(column.missing / data.rows)}) </span>}
                  {formatNumber(column.missing)}
                </td>
                <td class="number">{formatNumber(column.distinct)}</td>
                {[column.mean, column.sd, column.min, column.max].map((value, index) => (
                  <td key={index} class="number">
                    {statistic(value, column)}
                  </td>
                ))}
              </tr>
            ))}
          </tbody>
        </TableFrame>
        <Notes notes={data.notes} />
        <Sources {...data} />
      </section>
      <ApiCall path={path} />
    </>
  );
}
