import { icd10Code } from '@vitalstream/causes';
import type { Table } from '@vitalstream/declarations';
import { exportLayout } from '../common/layouts';
import { text } from '../kinds';

const LABEL_COLUMNS = {
  field: text('Field', { required: true, description: "The column's name in Kaggle's files." }),
  code: text('Code', { required: true }),
  label: text('Label'),
};

export const codeLabels: Table = {
  name: 'code_labels',
  title: 'Code labels',
  description: "What the codes of Kaggle's files mean. They never replace a built-in label.",
  revision: 1,
  columns: LABEL_COLUMNS,
  key: ['field', 'code'],
  // The reader of JSON turns the file into rows under the table's own header.
  layouts: [{ ...exportLayout(LABEL_COLUMNS, ['field', 'code', 'label']), title: "Kaggle's YYYY_codes.json" }],
};

const BLOCK = /^[A-Z]\d\d-[A-Z]\d\d$/i;
const TITLE_COLUMNS = { code: icd10Code('Code', 4, { required: true }), title: text('Title') };

export const icd10Titles: Table = {
  name: 'icd10_titles',
  title: 'ICD-10 titles',
  description: 'Titles for the causes that have none built in.',
  revision: 1,
  columns: TITLE_COLUMNS,
  key: ['code'],
  layouts: [
    {
      id: 'titles',
      title: 'A list of codes and descriptions',
      fields: { code: ['Code', 'code3'], title: ['Description', 'description3'] },
      requires: ['code', 'title'],
      // A block of codes, such as A00-A09, is never a cause.
      scope: { from: ['code'], whySkipped: ([code = '']) => (BLOCK.test(code) ? 'it is a block of codes' : undefined) },
    },
    exportLayout(TITLE_COLUMNS, ['code', 'title']),
  ],
};
