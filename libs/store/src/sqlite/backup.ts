import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { Invalid } from '@vitalstream/errors';
import { StoreDamaged } from '../store';
import { openDatabase, STORE_FILE } from './database';
import { explain } from './faults';

async function sync(file: string): Promise<void> {
  const handle = await open(file, 'r+');
  await handle.sync().finally(() => handle.close());
}

/** Makes `target` a data folder that holds the store of `folder` as it was at one moment. Its writer does not wait. */
export async function backUpStore(folder: string, target: string): Promise<void> {
  const { database, checkRead, close } = openDatabase(folder, true);
  const file = path.join(target, STORE_FILE);
  const unfinished = `${file}.part`;
  try {
    await mkdir(target, { recursive: true, mode: 0o700 });
    if ((await readdir(target)).length > 0) throw new Invalid(`${target} is not empty. Back up into a new folder.`);
    try {
      // Unlike SQLite's backup API, this copies rows and not pages, and so nothing that was removed.
      database.prepare('VACUUM INTO ?').run(unfinished);
      checkRead?.();
      await sync(unfinished);
      await rename(unfinished, file);
    } finally {
      await rm(unfinished, { force: true });
    }
  } catch (error) {
    const ofSource = explain(error, folder);
    throw ofSource instanceof StoreDamaged ? ofSource : explain(error, target);
  } finally {
    close();
  }
}
