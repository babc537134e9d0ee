import { createWriteStream, statSync } from 'node:fs';
import { link, mkdir, readFile, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { pipeline } from 'node:stream/promises';
import { deathsFile } from '../support/data';
import { cached } from '../support/folders';
import { inTurn, type Line, median, memoryOf, ratio, timeOf } from '../support/line';
import { ingestAfresh, serveLoaded } from '../support/product';

const CODES = Array.from({ length: 40 }, (_, at) => `ITEM${at}`);
const HEADER = ['DIED', 'SEXO', 'IDADE', 'CAUSA', ...CODES];
const ROWS_PER_PIECE = 10_000;

const SCHEMA = {
  fields: [
    { name: 'DIED', type: 'date', format: '%Y-%m-%d' },
    ...['SEXO', 'CAUSA', ...CODES].map((name) => ({ name, type: 'string' })),
    { name: 'IDADE', type: 'integer' },
  ],
  vitalstream: { roles: { date: 'DIED', sex: 'SEXO', age: 'IDADE', cause: 'CAUSA' } },
};

function rowOf(row: number): string {
  const mixed = (salt: number, size: number) => (Math.imul(row + salt, 2654435761 + 2 * salt) >>> 8) % size;
  const cause = `${'CIJX'[mixed(3, 4)]}${10 + mixed(4, 80)}${mixed(5, 10)}`;
  const codes = CODES.map((_, at) => mixed(6 + at, 2 + 3 * at));
  return `2019-0${1 + mixed(0, 9)}-${10 + mixed(7, 18)},${'FM'[mixed(1, 2)]},${mixed(2, 100)},${cause},${codes.join()}\n`;
}

/** A folder with a registry's file of about `bytes` and `beside` it a schema, or the option that has it inferred. */
async function registryFolder(bytes: number, beside: string, content: string): Promise<string> {
  function* pieces() {
    yield `${HEADER.join()}\n`;
    for (let row = 0, size = 0; size < bytes; row += ROWS_PER_PIECE) {
      const piece = Array.from({ length: ROWS_PER_PIECE }, (_, at) => rowOf(row + at)).join('');
      size += piece.length;
      yield piece;
    }
  }
  const file = await cached(`registry-${bytes}.csv`, (draft) => pipeline(pieces(), createWriteStream(draft)));
  return cached(`registry-${bytes}-${beside.replaceAll('.', '-')}`, async (draft) => {
    await mkdir(draft, { recursive: true });
    await link(file, path.join(draft, 'registry.csv'));
    await writeFile(path.join(draft, beside), content);
  });
}

async function profileOf(input: string, table: string): Promise<{ rows: number; columns: unknown[] }> {
  return serveLoaded(input, async (url) => (await fetch(`${url}/v1/tables/${table}`)).json() as never);
}

export const ownTable: Line = {
  name: 'own-table',
  title: "A file of a user's layout, with a schema and inferred, beside a deaths file of its size",
  async run({ runs, deaths }) {
    const builtIn = await deathsFile(deaths);
    const { size } = statSync(builtIn);
    const stated = await registryFolder(size, 'registry.schema.json', JSON.stringify(SCHEMA));
    const inferred = await registryFolder(size, 'registry.csv.options', 'table=registry');
    const names = ['Built in', 'With a schema', 'Inferred'];
    const usages = await inTurn(runs, ...[builtIn, stated, inferred].map((input) => () => ingestAfresh(input)));
    const ofDeaths = await profileOf(builtIn, 'deaths');
    const [ofRegistry, ofInferred] = [await profileOf(stated, 'registry'), await profileOf(inferred, 'registry')];
    let lines = 0;
    for (const byte of await readFile(path.join(stated, 'registry.csv'))) if (byte === 10) lines++;
    for (const { rows } of [ofRegistry, ofInferred])
      if (rows !== lines - 1) throw new Error(`The registry has ${rows} rows, not ${lines - 1}.`);
    const times = names.map((name, at) => timeOf(name, usages[at]));
    const memories = names.map((name, at) => memoryOf(name, usages[at]));
    const perColumn = (ratio(times[0], times[1]) * ofRegistry.columns.length) / ofDeaths.columns.length;
    return {
      figures: [...times, ...memories],
      goals: [
        { name: "Speed per column with a schema, against a built-in file's", value: perColumn, atLeast: 0.75 },
        {
          name: "Memory with a schema, against a built-in file's",
          value: median(memories[1]) / median(memories[0]),
          atMost: 1,
        },
      ],
    };
  },
};
