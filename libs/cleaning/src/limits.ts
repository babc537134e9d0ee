import { dictionarySize, type Frame, isPlain } from '@vitalstream/columns';
import { type Dataset, isSmall, type Table } from '@vitalstream/declarations';
import { Refusal } from '@vitalstream/errors';
import { grouped } from '@vitalstream/values';

/** A file that is reshaped is cleaned in one piece. */
export const MAX_RESHAPED_BYTES = 16 << 20;
/** Small tables are held whole in memory. The largest real one has 60,000 rows. */
const MAX_SMALL_TABLE_ROWS = 1_000_000;

export function checkDistinct(table: Table, frame: Frame): void {
  for (const [name, vector] of Object.entries(frame.columns)) {
    const limit = table.columns[name]?.maxDistinct;
    if (limit === undefined || isPlain(vector) || dictionarySize(vector) <= limit) continue;
    throw new Refusal(
      `Column ${name} has more distinct values than the limit of ${grouped(limit)}. Check that its header stands over the right values.`,
      'over-limit',
    );
  }
}

export function checkRowCount(dataset: Dataset, table: Table, rows: number): void {
  if (!isSmall(dataset, table) || rows <= MAX_SMALL_TABLE_ROWS) return;
  throw new Refusal(
    `The file has more rows than the limit of ${grouped(MAX_SMALL_TABLE_ROWS)} for a ${table.name} file.`,
    'over-limit',
  );
}
