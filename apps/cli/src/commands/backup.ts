import path from 'node:path';
import { Invalid } from '@vitalstream/errors';
import { describeFiles, entriesOfAnyFormat } from '@vitalstream/ledger';
import { isCluster, type Settings } from '@vitalstream/settings';
import { backUpStore } from '@vitalstream/store';
import { readStore } from '../local';
import { printable } from '../print';

export async function backup(folder: string, settings: Settings): Promise<void> {
  if (isCluster(settings)) throw new Invalid("A cluster's store is in Cassandra: back it up with nodetool snapshot.");
  const target = path.resolve(folder);
  if (path.join(target, path.sep).startsWith(path.join(settings.bucket, path.sep))) {
    throw new Invalid(`${target} is in the bucket, which would try to load the backup. Choose another folder.`);
  }
  await backUpStore(settings.data, target);
  const records = describeFiles(await readStore({ ...settings, data: target }, entriesOfAnyFormat));
  console.log(`Backed up the store, with ${records.length} file(s), to ${target}. To restore, serve a copy of it.`);
  for (const { name } of records.filter(({ status }) => status === 'loading')) {
    console.log(`${printable(name)} was still loading, so a restore needs the file itself too.`);
  }
}
