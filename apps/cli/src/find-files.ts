import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { checkName, isTemporary } from '@vitalstream/bucket';
import { codeOf, Invalid } from '@vitalstream/errors';
import { isEmptyFile, isJobPart } from '@vitalstream/formats';
import { joinOptions, OPTIONS_SUFFIX } from '@vitalstream/ledger';
import { tableOfSchemaFile } from '@vitalstream/schemas';
import { BUILT_IN } from './catalogue';

export interface LocalFile {
  /** Its name in the product: its own or, inside a folder that was given, its path from there. */
  name: string;
  path: string;
  size: number;
  /** Lines such as `date_order=dmy`. */
  options: string;
}

/** Far more than a header takes. */
const EMPTY_PART_BYTES = 2 ** 16;

async function isEmptyPart({ name, path: file, size }: Omit<LocalFile, 'options'>): Promise<boolean> {
  if (!isJobPart(name) || size > EMPTY_PART_BYTES) return false;
  return isEmptyFile(await readFile(file), BUILT_IN.tables);
}

async function namesIn(folder: string): Promise<string[]> {
  const names = (await readdir(folder, { recursive: true })).map((name) => name.split(path.sep).join('/'));
  return names.filter((name) => !isTemporary(name) && !name.endsWith(OPTIONS_SUFFIX)).sort();
}

async function isOptionsFile(given: string): Promise<boolean> {
  return given.endsWith(OPTIONS_SUFFIX) && ((await stat(given).catch(() => undefined))?.isFile() ?? false);
}

async function filesAt(given: string): Promise<Omit<LocalFile, 'options'>[]> {
  const stats = await stat(given).catch((error: unknown) => {
    throw codeOf(error) === 'ENOENT' ? new Invalid(`There is no file or folder ${given}.`) : error;
  });
  if (!stats.isDirectory()) return [{ name: path.basename(given), path: path.resolve(given), size: stats.size }];
  const files = [];
  for (const name of await namesIn(given)) {
    const file = path.resolve(given, name);
    const inner = await stat(file).catch(() => undefined);
    if (inner?.isFile()) files.push({ name, path: file, size: inner.size });
  }
  if (files.length === 0) throw new Invalid(`The folder ${given} holds no files.`);
  const withRows = [];
  for (const file of files) if (!(await isEmptyPart(file))) withRows.push(file);
  // Where all are empty, their refusals say so.
  return withRows.length > 0 ? withRows : files;
}

/** The files at these paths, in order, but for schemas, which come first. `stated` options win over those beside a file. */
export async function findFiles(paths: readonly string[], stated = ''): Promise<LocalFile[]> {
  const found = new Map<string, LocalFile>();
  for (const given of paths) {
    if (await isOptionsFile(given)) continue;
    for (const file of await filesAt(given)) {
      checkName(file.name);
      const other = found.get(file.name)?.path ?? file.path;
      if (other !== file.path) {
        throw new Invalid(
          `${other} and ${file.path} have the same name, so one would replace the other. Give the folder that holds both.`,
        );
      }
      found.set(file.name, {
        ...file,
        options: joinOptions(await readFile(file.path + OPTIONS_SUFFIX, 'utf8').catch(() => ''), stated),
      });
    }
  }
  if (found.size === 0)
    throw new Invalid(`A file that ends in ${OPTIONS_SUFFIX} is no data. Give the file that it is about.`);
  const isSchema = ({ name }: LocalFile) => Number(tableOfSchemaFile(name) !== undefined);
  return [...found.values()].sort((a, b) => isSchema(b) - isSchema(a));
}
