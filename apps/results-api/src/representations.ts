import { buffer } from 'node:stream/consumers';
import type { AnswerFormat, Tabular } from '@vitalstream/contract';
import { asJson, represent, type Representation } from '@vitalstream/http';
import { parquetOfAnswer } from '@vitalstream/questions';
import { csvOf, DEMO_NOTE } from '@vitalstream/results';
import { downloadName } from '@vitalstream/values';

export const FILE_TYPES = {
  csv: 'text/csv; charset=utf-8',
  parquet: 'application/vnd.apache.parquet',
  tar: 'application/x-tar',
};

/** For OpenAPI. */
export const FILE_MEDIA = ['text/csv', FILE_TYPES.parquet];

export async function representTabular(
  answer: Tabular,
  name: string,
  format: AnswerFormat = 'json',
): Promise<Representation> {
  if (format === 'json') return asJson(answer);
  const filename = downloadName(`${name}.${format}`, answer.notes.includes(DEMO_NOTE));
  return represent(
    format === 'csv' ? csvOf(answer) : await buffer(parquetOfAnswer(answer)),
    FILE_TYPES[format],
    filename,
  );
}
