import type { Column, Layout, Table } from '@vitalstream/declarations';

const column = (more: Partial<Column> = {}): Column => ({
  title: '',
  type: 'text',
  expects: 'text',
  parse: (text) => text,
  ...more,
});

const table = (name: string, columns: Table['columns'], ...layouts: Omit<Layout, 'title'>[]): Table => ({
  name,
  title: name,
  description: '',
  revision: 1,
  countHeaders: /^count$/,
  columns,
  layouts: layouts.map((layout) => ({ title: `the ${layout.id} layout`, ...layout })),
});

const named = (...names: string[]) => Object.fromEntries(names.map((name) => [name, [name]]));

/** Small stand-ins for the real tables, with one of each thing that a layout can declare. */
export const TABLES = [
  table(
    'visits',
    { patient: column({ required: true }), ward: column(), note: column() },
    { id: 'plain', fields: named('patient', 'ward', 'note'), requires: ['patient', ['ward', 'note']] },
    {
      id: 'coded',
      fields: { patient: ['patient'], ward: ['WARD CODE'], note: ['note', 'remark'] },
      requires: ['ward'],
    },
    {
      id: 'fixed',
      fields: named('patient', 'ward'),
      requires: [],
      positions: { patient: [3, 6], ward: [9, 10] },
      recognises: (line) => /^ {2}P\d{3}/.test(line),
    },
  ),
  table(
    'bills',
    { day: column({ convention: 'dateOrder' }), amount: column({ convention: 'decimalMark' }) },
    { id: 'plain', fields: named('day', 'amount'), requires: ['day', 'amount'] },
  ),
  table('beds', {}, { id: 'wide', fields: named('site'), requires: ['site'], morePattern: /^beds\d{4}$/ }),
  table(
    'titles',
    { code: column({ required: true, parse: (text) => (/^[A-Z]\d\d$/.test(text) ? text : undefined) }) },
    { id: 'plain', fields: named('code', 'description'), requires: ['code', 'description'] },
  ),
  table('labels', {}, { id: 'plain', fields: named('field', 'code', 'label'), requires: ['field', 'code', 'label'] }),
];
