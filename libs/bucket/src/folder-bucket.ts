import { randomUUID } from 'node:crypto';
import { type BigIntStats, lstatSync } from 'node:fs';
import fs from 'node:fs/promises';
import path from 'node:path';
import type { Readable } from 'node:stream';
import { setImmediate as endOfTurn } from 'node:timers/promises';
import { codeOf, Invalid, messageOf, Unavailable } from '@vitalstream/errors';
import { type Bucket, type BucketObject, ObjectChanged, type OpenObject } from './bucket';
import { isForbidden, isMissing, openFile, stampFrom } from './files';
import { watchFolders } from './folder-watch';
import { checkName, NameFilter } from './names';
import { piecesOf } from './upload';

const UPLOAD_PREFIX = '.vitalstream-upload-';
/** A listing asks for stamps synchronously, at a ninth of the CPU time, and lets other work in this often. */
const SLICE_MS = 4;
const ABANDONED_AFTER_MS = 60 * 60 * 1000;

const describe = (name: string, stats: BigIntStats): BucketObject => ({
  name,
  size: Number(stats.size),
  stamp: stampFrom(stats),
  modifiedAt: Number(stats.mtimeMs),
});

function unlessMissing(error: unknown): undefined {
  if (!isMissing(error)) throw error;
  return undefined;
}

/** A new name in a folder survives a power cut only once the folder is synced. Windows has no such call. */
async function syncFolder(folder: string): Promise<void> {
  if (process.platform === 'win32') return;
  const handle = await fs.open(folder);
  await handle.sync().finally(() => handle.close());
}

/** Removes what a killed process left of an upload. The bucket may be read-only, so failing is fine. */
async function removeIfAbandoned(file: string): Promise<void> {
  const stats = await fs.lstat(file).catch(() => undefined);
  if (stats && Date.now() - stats.mtimeMs > ABANDONED_AFTER_MS) await fs.unlink(file).catch(() => {});
}

/** A folder and its subfolders. A link counts only if it leads to a file inside; a linked folder never does. */
export class FolderBucket implements Bucket {
  private readonly names = new NameFilter();

  constructor(readonly location: string) {}

  static async create(folder: string): Promise<FolderBucket> {
    await fs.mkdir(folder, { recursive: true }).catch((error) => {
      throw new Invalid(`The bucket ${folder} cannot be created: ${messageOf(error)}.`);
    });
    return new FolderBucket(folder);
  }

  async list(): Promise<BucketObject[]> {
    return this.onDisk(this.walk(await this.root(), ''));
  }

  async stat(name: string): Promise<BucketObject | undefined> {
    checkName(name);
    return (await this.onDisk(this.find(await this.root(), name)))?.object;
  }

  watch(names: Iterable<string>, onChange: (name: string) => void): () => void {
    return watchFolders(this.location, names, onChange);
  }

  async open({ name, stamp }: BucketObject): Promise<OpenObject> {
    checkName(name);
    const found = await this.onDisk(this.find(await this.root(), name));
    if (!found) throw new ObjectChanged(`${name} is no longer in the bucket.`);
    return openFile(found.file, stamp);
  }

  async put(name: string, body: Readable): Promise<BucketObject> {
    const pieces = piecesOf(body);
    checkName(name);
    const file = await this.onDisk(this.makeRoomFor(await this.root(), name));
    const upload = path.join(path.dirname(file), UPLOAD_PREFIX + randomUUID());
    const handle = await this.onDisk(fs.open(upload, 'wx'));
    try {
      for await (const piece of pieces) await this.onDisk(handle.appendFile(piece));
      await this.onDisk(handle.sync());
      const stats = await this.onDisk(handle.stat({ bigint: true }));
      await this.onDisk(fs.rename(upload, file).then(() => syncFolder(path.dirname(file))));
      return describe(name, stats);
    } finally {
      await this.onDisk(handle.close().finally(() => fs.rm(upload, { force: true })));
    }
  }

  async remove(name: string): Promise<void> {
    if (!(await this.stat(name))) return;
    const file = path.join(this.location, name);
    await this.onDisk(fs.unlink(file).then(() => syncFolder(path.dirname(file)), unlessMissing));
  }

  async check(): Promise<void> {
    await this.onDisk(fs.opendir(await this.root()).then((folder) => folder.close()));
  }

  async close(): Promise<void> {}

  /** The bucket's real path. People clear a bucket out by removing its folder, so that is made again. */
  private root(): Promise<string> {
    const remake = () => fs.mkdir(this.location, { recursive: true }).then(() => fs.realpath(this.location));
    return this.onDisk(fs.realpath(this.location).catch(remake));
  }

  private async walk(root: string, prefix: string): Promise<BucketObject[]> {
    const entries = await fs.readdir(path.join(root, prefix), { withFileTypes: true }).catch(unlessMissing);
    const objects: BucketObject[] = [];
    let sliceStart = performance.now();
    for (const entry of entries ?? []) {
      if (performance.now() - sliceStart > SLICE_MS) sliceStart = await endOfTurn().then(() => performance.now());
      const name = prefix + entry.name;
      if (entry.name.startsWith(UPLOAD_PREFIX)) await removeIfAbandoned(path.join(root, name));
      if (!this.names.admits(name)) continue;
      try {
        if (entry.isDirectory()) {
          for (const object of await this.walk(root, `${name}/`)) objects.push(object);
          continue;
        }
        const stats = lstatSync(root + path.sep + name, { bigint: true, throwIfNoEntry: false });
        const object = stats?.isFile() ? describe(name, stats) : (await this.find(root, name))?.object;
        if (object) objects.push(object);
        else if (name.includes('\ufffd')) this.names.report(name, 'it is not UTF-8');
      } catch (error) {
        if (isForbidden(error)) this.names.report(name, 'there is no permission to read it');
        else unlessMissing(error);
      }
    }
    return objects;
  }

  private async find(root: string, name: string): Promise<{ file: string; object: BucketObject } | undefined> {
    const named = path.join(root, name);
    try {
      const file = await fs.realpath(named);
      if (file !== named) {
        const inLinkedFolder = (await fs.realpath(path.dirname(named))) !== path.dirname(named);
        if (inLinkedFolder || !file.startsWith(path.join(root, path.sep))) return undefined;
      }
      const stats = await fs.stat(file, { bigint: true });
      return stats.isFile() ? { file, object: describe(name, stats) } : undefined;
    } catch (error) {
      return unlessMissing(error);
    }
  }

  /** Makes the name's folders one by one, so as to pass through no link, and returns the file's path. */
  private async makeRoomFor(root: string, name: string): Promise<string> {
    let folder = root;
    for (const part of name.split('/').slice(0, -1)) {
      const parent = folder;
      folder = path.join(parent, part);
      await fs.mkdir(folder).then(
        () => syncFolder(parent),
        (error) => (codeOf(error) === 'EEXIST' ? undefined : Promise.reject(error)),
      );
      if (!(await fs.lstat(folder)).isDirectory()) {
        throw new Invalid(`"${name}" cannot be a file's name: "${part}" is a file or a link, not a folder.`);
      }
    }
    const file = path.join(root, name);
    if ((await fs.lstat(file).catch(unlessMissing))?.isDirectory()) {
      throw new Invalid(`"${name}" cannot be a file's name: the bucket has a folder of that name.`);
    }
    return file;
  }

  private onDisk<T>(work: Promise<T>): Promise<T> {
    return work.catch((error) => {
      if (!codeOf(error)) throw error;
      throw new Unavailable(`The bucket ${this.location} is out of service: ${messageOf(error)}.`, { cause: error });
    });
  }
}
