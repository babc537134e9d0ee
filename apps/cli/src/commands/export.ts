import { createWriteStream } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { pipeline } from 'node:stream/promises';
import { Invalid, messageOf, Unavailable } from '@vitalstream/errors';
import { parametersOf } from '@vitalstream/query';
import type { Export } from '@vitalstream/questions';
import type { Settings } from '@vitalstream/settings';
import { isFolder, unpackInto } from '../export-folder';
import { readStore } from '../local';
import { questionsOn, UNTIL_DONE } from '../local-questions';
import { pairsOf } from '../print-answer';
import type { Place } from '../program';
import { Remote } from '../remote';

/** A file appears only when it is whole, so that a part is never taken for all the rows. */
async function write(body: Export['body'], output?: string): Promise<void> {
  if (output === undefined) return pipeline(body, process.stdout, { end: false });
  const unfinished = `${output}.${process.pid}.part`;
  try {
    await pipeline(body, createWriteStream(unfinished));
    await rename(unfinished, output);
  } finally {
    await rm(unfinished, { force: true });
  }
}

/** A server that fails half-way can only break the connection. */
async function* explained(download: Export['body']): Export['body'] {
  try {
    yield* download;
  } catch (error) {
    throw new Unavailable(`The export broke off (${messageOf(error)}). The server's log may say why.`);
  }
}

type Format = 'csv' | 'parquet';

const formatByName = (output = ''): Format => (/\.parquet$/i.test(output) ? 'parquet' : 'csv');

export async function exportRows(
  table: string,
  filters: string[],
  settings: Settings,
  { url, output, format }: Place & { output?: string; format?: Format },
): Promise<void> {
  async function read(as: Format | 'parquet-by-year', take: (body: Export['body']) => Promise<void>): Promise<void> {
    const query: [string, string][] = [...pairsOf(filters), ['format', as]];
    if (url) return take(explained(await new Remote(url, settings.token).download(['tables', table, 'rows'], query)));
    await readStore(settings, async (store) => {
      const { body } = await questionsOn(store, settings).exports.rows(table, parametersOf(query), UNTIL_DONE);
      await take(body);
    });
  }

  if (output !== undefined && (await isFolder(output))) {
    if (format === 'csv' || /\.csv$/i.test(output)) {
      throw new Invalid(
        `A folder or an S3 address takes Parquet files. For CSV, give a file, as in --output ${table}.csv.`,
      );
    }
    return read('parquet-by-year', (archive) => unpackInto(output, archive, settings));
  }
  if (format === 'parquet' && output === undefined && process.stdout.isTTY) {
    throw new Invalid(`Parquet is not text. Give a file, as in --output ${table}.parquet.`);
  }
  await read(format ?? formatByName(output), (body) => write(body, output));
}
