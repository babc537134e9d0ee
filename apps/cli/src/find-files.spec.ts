import { mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { gzipSync } from 'node:zlib';
import { findFiles } from './find-files';

const HEADER = 'state,population\n';
let folder: string;

beforeEach(async () => (folder = await mkdtemp(path.join(tmpdir(), 'vitalstream-'))));
afterEach(() => rm(folder, { recursive: true }));

async function namesFound(files: Record<string, string | Buffer>, given = '.') {
  for (const [name, content] of Object.entries(files)) await writeFile(path.join(folder, name), content);
  return (await findFiles([path.join(folder, given)])).map(({ name }) => name);
}

it("passes over a job's markers and empty parts, but not a damaged part or another empty file", async () => {
  const names = await namesFound({
    _SUCCESS: '',
    _committed_123: '{}',
    'empty.csv': '',
    'part-00000.csv': `${HEADER}CO,5456574\n`,
    'part-00001.csv': HEADER,
    'part-00002.csv.gz': gzipSync(''),
    'part-00003.csv.gz': gzipSync(HEADER).subarray(0, -9),
  });
  expect(names).toEqual(['empty.csv', 'part-00000.csv', 'part-00003.csv.gz']);
});

it.each(['.', 'part-00000.csv'])('keeps an empty part that is alone in %s, so that it is refused', async (given) => {
  expect(await namesFound({ _SUCCESS: '', 'part-00000.csv': HEADER }, given)).toEqual(['part-00000.csv']);
});

it('takes a folder whose name ends like options, and refuses options alone', async () => {
  await mkdir(path.join(folder, 'care.options'));
  expect(await namesFound({ 'care.options/a.csv': HEADER }, 'care.options')).toEqual(['a.csv']);
  await expect(namesFound({ 'a.csv.options': 'table=a' }, 'a.csv.options')).rejects.toThrow(/is no data/);
});
