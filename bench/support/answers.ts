import assert from 'node:assert/strict';
import { getJson, type Usage } from './processes';

export type Rows = Record<string, unknown>[];

/** The peers read a code such as "09" as a number, and may round a share's last digits another way. */
function canonical(value: unknown): unknown {
  const number = typeof value === 'string' && /^\d+$/.test(value) ? Number(value) : value;
  return typeof number === 'number' ? number.toPrecision(11) : number;
}

/** Compares on the peer's columns, in any order of rows. */
export function checkRows(question: string, ours: Rows, theirs: Rows): void {
  assert(theirs.length > 0, `The peer has no rows for ${question}. Use more rows.`);
  const columns = Object.keys(theirs[0]);
  const linesOf = (rows: Rows) => rows.map((row) => columns.map((name) => canonical(row[name])).join()).sort();
  const [ourLines, theirLines] = [linesOf(ours), linesOf(theirs)];
  try {
    assert.deepEqual(ourLines, theirLines);
  } catch (cause) {
    throw new Error(`The answers to ${question} differ.`, { cause });
  }
}

/** Holds a server's results against what peers printed, under the names of analyses or under paths. */
export async function checkResults(url: string, dataset: string, ...peers: Pick<Usage, 'output'>[]): Promise<void> {
  for (const { output } of peers) {
    for (const [analysis, theirs] of Object.entries(JSON.parse(output) as Record<string, Rows>)) {
      const path = analysis.startsWith('/') ? analysis : `/v1/results/${dataset}/${analysis}`;
      const { rows } = await getJson<{ rows: Rows }>(url + path);
      checkRows(analysis, rows, theirs);
    }
  }
}
