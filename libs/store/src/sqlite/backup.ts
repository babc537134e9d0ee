import { mkdir, open, readdir, rename, rm } from 'node:fs/promises';
import path from 'node:path';
import { Invalid } from '@vitalstream/errors';
import { explain, openDatabase, STORE_FILE } from './database';
import { driver } from './driver';

/** SQLite starts a backup again after every write between two steps, so beside a busy server only one step ends. */
const ALL_PAGES = 2 ** 31 - 1;

async function sync(file: string): Promise<void> {
  const handle = await open(file, 'r+');
  await handle.sync().finally(() => handle.close());
}

/** Makes `target` a data folder that holds the store of `folder` as it was at one moment. Its writer does not wait. */
export async function backUpStore(folder: string, target: string): Promise<void> {
  const { database, close } = openDatabase(folder, true);
  const file = path.join(target, STORE_FILE);
  const unfinished = `${file}.part`;
  try {
    await mkdir(target, { recursive: true, mode: 0o700 });
    if ((await readdir(target)).length > 0) throw new Invalid(`${target} is not empty. Back up into a new folder.`);
    try {
      await driver().backup(database, unfinished, { rate: ALL_PAGES });
      await sync(unfinished);
      await rename(unfinished, file);
    } finally {
      await rm(unfinished, { force: true });
    }
  } catch (error) {
    throw explain(error, target);
  } finally {
    close();
  }
}
