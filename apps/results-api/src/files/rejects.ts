import type { Rejects } from '@vitalstream/contract';
import { type FileVersion, type Load, mainLoadsOf } from '@vitalstream/ledger';
import type { LoadStore } from '@vitalstream/loads';

/** A chunk knows only its own lines. Those of the chunks before it make them the file's. */
async function* rejectsOf(
  loads: LoadStore,
  load: Load,
): AsyncGenerator<{ count: number; read(): Promise<Rejects['rows']> }> {
  let linesBefore = 0;
  for (const { chunk, receipt } of await loads.receipts(load.id)) {
    if (chunk >= load.chunks || !('tally' in receipt)) return;
    const firstLine = load.firstLine === null ? 0 : load.firstLine + linesBefore;
    linesBefore += receipt.tally.lines;
    if (receipt.tally.rejected === 0) continue;
    yield {
      count: receipt.tally.rejected,
      read: async () =>
        (await loads.rejects(load.id, chunk)).map((reject) => ({
          ...reject,
          line: firstLine + reject.line,
          member: load.member || undefined,
        })),
    };
  }
}

export async function listRejects(
  loads: LoadStore,
  version: FileVersion,
  offset: number,
  limit: number,
): Promise<Rejects> {
  let rows: Rejects['rows'] = [];
  let total = 0;
  for (const load of mainLoadsOf(version).filter(({ tally }) => tally.rejected > 0)) {
    for await (const { count, read } of rejectsOf(loads, load)) {
      const [from, to] = [Math.max(0, offset - total), offset + limit - total];
      if (from < count && to > 0) rows = rows.concat((await read()).slice(from, to));
      total += count;
    }
  }
  return { rows, total };
}
