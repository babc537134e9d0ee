import { Refusal } from '@vitalstream/errors';
import { type Header, headingsIn } from './header';
import type { Schema } from './schema';
import type { TableSpec } from './table-spec';

/** A user's table, by what its user stated and what its files showed. */
export interface KnownTable {
  name: string;
  schema?: Schema;
  seen?: TableSpec;
}

/** How well a header fits a table: 0 for not at all, and best when it is that of the table's files. */
function strengthOf(header: Header, { schema = {}, seen }: KnownTable): number {
  if (seen?.wonder || header.lacks(schema).length > 0) return 0;
  const { shared = 0, lacking = [], added = [] } = seen ? header.against(seen) : {};
  return shared > 0 && lacking.length + added.length === 0 ? Infinity : headingsIn(schema).length;
}

export const isClaimed = (header: Header, tables: readonly KnownTable[]) =>
  tables.some((table) => strengthOf(header, table) > 0);

/** The table that a claimed header joins by itself. A file stays in a table that its earlier version was `within`. */
export function claimantOf(header: Header, tables: readonly KnownTable[], within: readonly string[]): string {
  const claims = tables
    .map((table) => ({ name: table.name, strength: strengthOf(header, table) }))
    .filter(({ strength }) => strength > 0);
  const most = Math.max(...claims.map(({ strength }) => strength));
  const best = claims.filter(({ strength }) => strength === most).map(({ name }) => name);
  const name = claims.find(({ name }) => within.includes(name))?.name ?? (best.length === 1 ? best[0] : undefined);
  if (name) return name;
  throw new Refusal(
    `Its header fits the tables ${best.join(' and ')} equally well. Say which, as in table=${best[0]}.`,
    'other-table',
  );
}

/** An export's groupings are the fields before its deaths. */
function groupingsOf({ fields }: TableSpec): string {
  const names = fields.map(({ name }) => name);
  return names.slice(0, names.indexOf('deaths')).sort().join();
}

/** Why a file can't join the files that a table has already. `table` is what the file would be on its own. */
export function objectionToJoining(
  table: TableSpec,
  header: Header,
  earlier: TableSpec,
  schema: Schema = {},
): string | undefined {
  const { shared, lacking, added } = header.against(earlier);
  if (!table.wonder !== !earlier.wonder)
    return `Exports of CDC WONDER and other files can't share the table ${table.name}.`;
  if (!table.wonder) {
    const isAlike = headingsIn(schema).length > 0 || shared >= Math.max(lacking.length, added.length);
    return isAlike ? undefined : `Most of its columns differ from those of the table ${table.name}.`;
  }
  if (groupingsOf(table) !== groupingsOf(earlier))
    return `It is grouped otherwise than the exports in the table ${table.name}.`;
  const isSameQuery = table.wonder.scope.join() === earlier.wonder?.scope.join();
  return isSameQuery
    ? undefined
    : `Its query has other filters than the exports in the table ${table.name}, so their rows can't be told apart.`;
}
