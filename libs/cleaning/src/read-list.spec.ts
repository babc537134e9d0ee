import { toRows } from '@vitalstream/columns';
import { DATASETS } from '@vitalstream/datasets';
import { Catalogue } from '@vitalstream/declarations';
import { readMembers } from '@vitalstream/formats';
import { cleanChunk } from './clean-chunk';

const tables = DATASETS.flatMap((dataset) => dataset.tables);

async function clean(...lines: string[]) {
  const bytes = Buffer.from(`${lines.join('\n')}\n`);
  const file = { size: bytes.length, read: async (into: Uint8Array, at: number) => bytes.subarray(at).copy(into) };
  for await (const { reading, body } of readMembers(file, 'file', { tables, conventions: {}, warn() {} })) {
    const chunk = Buffer.alloc(bytes.length);
    const { frame, tally } = cleanChunk(new Catalogue(DATASETS), reading, chunk.subarray(0, await body.read(chunk)));
    const rows = toRows(frame);
    return { tally, rows, lists: rows.map((row) => row.any_cause) };
  }
  throw new Error('The file holds no table.');
}

const KAGGLE = 'current_data_year,icd_code_10th_revision,record_condition_1,record_condition_2,record_condition_3';

function record(parts: Record<number, string>) {
  const all = { 20: '1', 65: '01', 69: 'F1045', 102: '2019', ...parts };
  return Object.entries(all)
    .reduce((line, [position, text]) => line.padEnd(Number(position) - 1) + text, '')
    .padEnd(490);
}

describe('listed causes', () => {
  it('hold the underlying cause and each code of the record axis once', async () => {
    const { lists } = await clean(KAGGLE, '2015,X42,T404,X42,t40.4', '2015,I10,,,E119', '2015,C80,,,', '2015,,NA,,');
    expect(lists).toEqual(['X42 T404', 'I10 E119', 'C80', null]);
  });

  it("are read from NBER's and NCHS's layouts, with the Hispanic origin", async () => {
    const nber = await clean(
      'year,ucod,record_1,record_20,hispanic',
      '2019,X44,T4051,I10 0,210',
      '2019,G309,G309,,998',
    );
    expect(nber.rows).toMatchObject([
      { any_cause: 'X44 T405 I10', hispanic_origin: true },
      { any_cause: 'G309', hispanic_origin: null },
    ]);
    const nchs = await clean(record({ 146: 'X44', 165: '11J189', 344: 'T4051X44  ', 439: 'I10', 484: '100' }));
    expect(nchs.rows).toMatchObject([{ any_cause: 'X44 T405 I10', hispanic_origin: false }]);
  });

  it('are missing in a file that lists none', async () => {
    expect((await clean(KAGGLE, '2015,X42,,,', '2015,I10,,,')).lists).toEqual([null, null]);
    expect((await clean(record({ 146: 'X44' }))).lists).toEqual([null]);
  });

  it('leave out a code that is unusable, and count its row', async () => {
    const { lists, tally } = await clean(KAGGLE, '2015,X42,fentanyl,T405,', '2015,???,I10,,');
    expect(lists).toEqual(['X42 T405', 'I10']);
    expect(tally.unusable.any_cause).toEqual({ count: 1, example: 'fentanyl T405' });
  });

  it('load back from an export, in which a missing list stays missing', async () => {
    const { lists } = await clean(
      'year,cause,any_cause',
      '2015,X42,X42 T404',
      '2015,I10,',
      `2015,C80,"['C80', 'I10']"`,
    );
    expect(lists).toEqual(['X42 T404', null, 'C80 I10']);
  });

  it('stay with their rows when others are rejected', async () => {
    const { lists } = await clean(KAGGLE, '2015,X42,T404,,', 'never,I10,E119,,', '2015,X44,T405,T436,');
    expect(lists).toEqual(['X42 T404', 'X44 T405 T436']);
  });
});
