import type { FileRecord } from '@vitalstream/contract';
import { describeFiles, entriesOfAnyFormat } from '@vitalstream/ledger';
import { csvLine } from '@vitalstream/results';
import type { Settings } from '@vitalstream/settings';
import { readStore } from '../local';
import { printable, printJson, printTable, remarksOn, shown } from '../print';
import type { Format, Place } from '../program';
import { Remote } from '../remote';

const HEAD = ['name', 'status', 'table', 'read', 'accepted', 'rejected', 'skipped'];

export async function files(settings: Settings, { url, format }: Place & { format: Format }): Promise<void> {
  const records = url
    ? (await new Remote(url, settings.token).call<{ files: FileRecord[] }>(['files'])).files
    : describeFiles(await readStore(settings, entriesOfAnyFormat));
  if (format === 'json') return printJson({ files: records });
  const rows = records.map(({ name, status, table, rows: { read, accepted, rejected, skipped } }) => [
    name,
    status,
    table,
    read,
    accepted,
    rejected,
    skipped,
  ]);
  if (format === 'csv') return void process.stdout.write([HEAD, ...rows].map(csvLine).join(''));
  printTable(
    HEAD,
    rows.map((row) => row.map((value) => shown(value))),
    (column) => column >= HEAD.indexOf('read'),
  );
  for (const record of records)
    for (const remark of remarksOn(record)) console.log(`${printable(record.name)}: ${remark}`);
}
