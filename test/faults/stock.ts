import { buffer } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { pack } from 'tar-stream';
import { samples } from '../support/files';
import { burials, OWN_TABLE, SCHEMAS } from './own-table';

export interface Version {
  file: string;
  /** Tells it from the other versions of every file. */
  label: string;
  content: Buffer;
  datasets: string[];
  /** It is a schema of the user's table, and no file. */
  isSchema?: boolean;
}

export interface Stock {
  /** Loaded first and never changed, for the others to be joined to. */
  fixed: Version[];
  /** Two versions of each file that comes and goes. */
  changing: Version[];
  /** One of them is in force at any time. */
  schemas: Version[];
  /** The first schema, and a file of its table that stays, so that each other schema has it read again. */
  initial: Version[];
}

const [DEATHS, SHOOTINGS, AUDIOLOGY] = ['us-mortality', 'police-shootings', 'audiology'];

/** What readers ask while the faults go on. A question to a table reads the stored columns rather than a snapshot. */
export const PROBES: Record<string, string[]> = {
  [DEATHS]: [
    '/v1/results/us-mortality/deaths-by-month',
    '/v1/tables/deaths/counts?by=year,sex',
    '/v1/tables/deaths/query?by=year&measures=rate,adjusted_rate,median:age',
    '/v1/tables/deaths/query?by=sex&any_cause=cancer&year=2010&measures=share,rate',
  ],
  [SHOOTINGS]: [
    '/v1/results/police-shootings/victims-by-race',
    '/v1/tables/shootings/counts?by=state',
    '/v1/tables/shootings/query?by=year&measures=mean:age',
  ],
  [AUDIOLOGY]: ['/v1/results/audiology/diagnoses-at-evaluation', '/v1/tables/diagnoses/counts?by=diagnosis_code'],
  [OWN_TABLE]: [
    `/v1/tables/${OWN_TABLE}/query?by=month,ward`,
    `/v1/tables/${OWN_TABLE}/query?by=year,sex&measures=rate,adjusted_rate`,
  ],
};

/** As many small loads side by side as are merged into one segment. */
const SMALL_LOADS = 8;
const BAD_ROW = 'too,few\n';
const ROWS_PER_BAD_ROW = 400;

/** The header and a stretch of the rows, given as shares, with a few bad rows among them. */
function stretch(file: Buffer, from: number, to: number): Buffer {
  const [header, ...rows] = `${file}`.trimEnd().split('\n');
  const kept = rows.slice(Math.floor(from * rows.length), Math.floor(to * rows.length));
  const lines = kept.map((row, at) => `${row}\n${at % ROWS_PER_BAD_ROW === 1 ? BAD_ROW : ''}`);
  return Buffer.from(`${header}\n${lines.join('')}`);
}

/** Content that is refused only near its end: an archive is cut short, and a table gets too many bad rows. */
export const spoil = (content: Buffer) =>
  content[0] === 0x1f ? content.subarray(0, -1000) : Buffer.concat([content, Buffer.from(BAD_ROW.repeat(3000))]);

async function archiveOf(...members: Buffer[]): Promise<Buffer> {
  const tar = pack();
  members.forEach((content, at) => tar.entry({ name: `member-${at}.csv`, mtime: new Date(0) }, content));
  tar.finalize();
  return gzipSync(await buffer(tar));
}

/**
 * A table without a key, a small keyed one and a sharded one, each in two files and in an archive. Keys overlap
 * between the files, and each table has content that stands under more than one name. A user's table has
 * a file and an archive.
 */
export async function makeStock(): Promise<Stock> {
  const [one, other] = await Promise.all([1, 2].map((seed) => samples({ rows: 6000, seed })));
  const table = (name: string, dataset: string, rival: Buffer) => {
    const first = stretch(one[`${name}.csv`], 0, 0.7);
    const second = stretch(one[`${name}.csv`], 0.5, 1);
    const third = stretch(rival, 0.3, 0.6);
    return {
      files: [
        { file: `${name}-a.csv`, contents: [first, second], datasets: [dataset] },
        { file: `${name}-b.csv`, contents: [third, first], datasets: [dataset] },
      ],
      members: [stretch(rival, 0.5, 0.7), third],
    };
  };
  const tables = [
    table('deaths', DEATHS, other['deaths.csv']),
    table('shootings', SHOOTINGS, other['shootings.csv']),
    table('diagnoses', AUDIOLOGY, one['diagnoses.csv']),
  ];
  const small = (make: (at: number) => Buffer) => Array.from({ length: SMALL_LOADS }, (_, at) => make(at));
  const [plain, withSmall] = [0, 1].map((at) => tables.map(({ members }) => members[at]));
  withSmall.push(...small((at) => stretch(other['deaths.csv'], at / 100, (at + 1) / 100)).slice(2));
  const archives = [await archiveOf(...plain), await archiveOf(...withSmall)];
  const ownArchives = [
    await archiveOf(burials(0, 1500, 'a')),
    await archiveOf(...small((at) => burials(2000 + 50 * at, 2060 + 50 * at, `member ${at}`))),
  ];
  const changing = [
    ...tables.flatMap(({ files }) => files),
    { file: 'bundle.tar.gz', contents: archives, datasets: [DEATHS, SHOOTINGS, AUDIOLOGY] },
    { file: 'burials-a.csv', contents: [burials(0, 1500, 'a'), burials(1000, 3000, 'b')], datasets: [OWN_TABLE] },
    { file: 'burials.tar.gz', contents: ownArchives, datasets: [OWN_TABLE] },
  ];
  const schemas = SCHEMAS.map((content, at) => {
    return { file: OWN_TABLE, label: `schema#${at + 1}`, content, datasets: [OWN_TABLE], isSchema: true };
  });
  const staying = {
    file: 'burials.csv',
    label: 'burials.csv',
    content: burials(1200, 2200, 'c'),
    datasets: [OWN_TABLE],
  };
  const fixed = { 'us-population.csv': DEATHS, 'place-income.csv': SHOOTINGS, 'hearing_evaluation.csv': AUDIOLOGY };
  return {
    schemas,
    initial: [schemas[0], staying],
    fixed: Object.entries(fixed).map(([file, id]) => ({ file, label: file, content: one[file], datasets: [id] })),
    changing: changing.flatMap(({ file, contents, datasets }) =>
      contents.map((content, at) => ({ file, label: `${file}#${at + 1}`, content, datasets })),
    ),
  };
}
