import { codeOf, Invalid, messageOf, Unavailable } from '@vitalstream/errors';
import { StoreDamaged } from '../store';
import { resultCodeOf } from './driver';
import { SqlThread } from './sql-thread';

/** An error as SQLite gives it for a damaged file. */
export const corruption = (message: string) => Object.assign(new Error(message), { code: 'SQLITE_CORRUPT' });

/** Names the data folder in an error of the disk. Any other error is a bug, and stays as it is. */
export function explain(error: unknown, folder: string): unknown {
  const code = resultCodeOf(error) ?? codeOf(error) ?? '';
  const cause = { cause: error };
  if (/^SQLITE_(CORRUPT|NOTADB)/.test(code)) {
    return new StoreDamaged(
      `The data folder ${folder} cannot be used, as its store is damaged: ${messageOf(error)}. To restore it, serve a ` +
        'copy of a backup with --data, or load the original files into a new data folder.',
      cause,
    );
  }
  if (/^(SQLITE_(FULL|IOERR|BUSY|NOMEM|PROTOCOL)|ENOSPC|EDQUOT|EIO)/.test(code)) {
    return new Unavailable(`The store in ${folder} is out of service: ${messageOf(error)}.`, cause);
  }
  if (/^(SQLITE_(CANTOPEN|READONLY|PERM)|EACCES|EPERM|EROFS|ENOTDIR|EEXIST)/.test(code)) {
    return new Invalid(`The data folder ${folder} cannot be used: ${messageOf(error)}.`, cause);
  }
  return error;
}

/** Walks every page of a file, on another thread. */
export async function checkPages(file: string): Promise<void> {
  const thread = new SqlThread(file);
  const verdict = await thread.run('PRAGMA quick_check(1)').finally(() => thread.end());
  if (verdict !== 'ok') throw corruption('some of its pages are broken');
}
