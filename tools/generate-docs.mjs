// Writes the reference parts of the docs from the declarations and the settings. With --check, it fails if a page is stale.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { format, resolveConfig } from 'prettier';

const ROOT = new URL('..', import.meta.url);
const MOST_CODES_TO_LIST = 16;

async function load(library) {
  const { outputFiles } = await build({
    absWorkingDir: fileURLToPath(ROOT),
    entryPoints: [`libs/${library}/src/index.ts`],
    bundle: true,
    format: 'esm',
    platform: 'node',
    write: false,
  });
  const source = Buffer.from(outputFiles[0].contents).toString('base64');
  return import(`data:text/javascript;base64,${source}`);
}

const code = (text) => `\`${text}\``;
const codes = (texts) => texts.map(code).join(', ');
const sentences = (...parts) =>
  parts
    .filter(Boolean)
    .map((part) => part.replace(/\.?$/, '.'))
    .join(' ');
const bullets = (items) =>
  items
    .filter(Boolean)
    .map((item) => `- ${item}`)
    .join('\n');

function table(headings, rows) {
  const line = (cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`;
  return [headings, headings.map(() => '---'), ...rows].map(line).join('\n');
}

function valuesOf({ choices, label, type, unit }) {
  if (!choices || type === 'boolean') return unit ? `${type} (${unit})` : type;
  const named = (choice) => (label ? `${code(choice)} ${label(choice)}` : code(choice));
  if (choices.length <= MOST_CODES_TO_LIST) return choices.map(named).join(', ');
  return `${choices.length} codes, from ${named(choices[0])} to ${named(choices.at(-1))}`;
}

function tableSection({ name, description, columns, key, layouts }) {
  return [
    `### ${code(name)}`,
    sentences(description, key && `Key: ${codes(key)}`),
    table(
      ['Column', 'Meaning', 'Values'],
      Object.entries(columns).map(([id, column]) => [
        code(id),
        sentences(column.title, column.description),
        valuesOf(column),
      ]),
    ),
    'It is read from:',
    bullets(layouts.map(({ title }) => title)),
  ];
}

function parameterText([name, { column, filters, multiple, atLeast, default: fixed, whenAbsent }]) {
  const remarks = [
    !filters && column.choices?.length <= MOST_CODES_TO_LIST && codes(column.choices),
    atLeast && (multiple ? `${atLeast} or more` : 'required'),
    fixed ? `default ${codes(fixed)}` : whenAbsent && whenAbsent !== 'all' && `default: ${whenAbsent}`,
  ].filter(Boolean);
  return `${code(name)}${multiple ? '…' : ''}${remarks.length > 0 ? ` (${remarks.join('; ')})` : ''}`;
}

function rankingText({ by, limit }) {
  return `Ranked by ${typeof by === 'string' ? code(by) : 'the chosen measure'}${limit ? `, and cut to ${limit} rows unless ${code('limit')} is given` : ''}`;
}

function analysisSection({ id, description, columns, parameters, ranking, needs, uses, model, personal }, dataset) {
  const taken = Object.entries(parameters).map(parameterText);
  return [
    `### ${code(id)}`,
    description,
    bullets([
      sentences(`Columns: ${codes(Object.keys(columns))}`, ranking && rankingText(ranking)),
      taken.length > 0 && sentences(`Parameters: ${taken.join(', ')}`),
      sentences(
        `Needs ${codes(needs)}${model ? ` and the model ${code(model)}` : ''}`,
        uses?.length > 0 && `Also uses ${codes(uses)}`,
        personal && !dataset.personal && 'It is about individuals, so it needs the token if one is set',
      ),
    ]),
  ];
}

/** Each generated part of a data set's page, as its paragraphs. */
const DATASET_PARTS = {
  downloads: ({ description, downloads }) => [
    description,
    '## Where to get it',
    table(
      ['Source', 'Tables'],
      downloads.map(({ title, url, tables }) => [url ? `[${title}](${url})` : title, codes(tables)]),
    ),
  ],
  reference: (dataset) => [
    '## Tables',
    ...dataset.tables.flatMap(tableSection),
    '## Analyses',
    `Each is at ${code(`/v1/results/${dataset.id}/ID`)}. A parameter marked … takes several values, with commas between them.`,
    ...dataset.analyses.flatMap((analysis) => analysisSection(analysis, dataset)),
  ],
};

const SETTINGS_PARTS = {
  settings: ({ SETTING_NAMES, settingsSchema, flagOf }) => [
    table(
      ['Flag', 'Meaning', 'Default'],
      SETTING_NAMES.map((name) => {
        const schema = settingsSchema.shape[name];
        const fallback = schema.safeParse(undefined).data;
        return [
          code(flagOf(name)),
          schema.description,
          fallback === undefined || fallback === false ? '' : code(fallback),
        ];
      }),
    ),
  ],
};

/** Replaces what stands between each part's markers. A part that the page lacks is added at its end. */
function withParts(page, parts, subject) {
  for (const [name, paragraphsOf] of Object.entries(parts)) {
    const [start, end] = [`<!-- ${name}: written by npm run docs -->`, `<!-- end of ${name} -->`];
    const part = [start, ...paragraphsOf(subject), end].join('\n\n');
    const marked = new RegExp(`${start}[^]*${end}`);
    page = marked.test(page) ? page.replace(marked, () => part) : `${page}\n\n${part}\n`;
  }
  return page;
}

const { check } = parseArgs({ options: { check: { type: 'boolean' } } }).values;
const pages = [
  ...(await load('datasets')).DATASETS.map((dataset) => [`docs/datasets/${dataset.id}.md`, DATASET_PARTS, dataset]),
  ['docs/commands.md', SETTINGS_PARTS, await load('settings')],
];
for (const [page, parts, subject] of pages) {
  const filepath = fileURLToPath(new URL(page, ROOT));
  const before = existsSync(filepath) ? readFileSync(filepath, 'utf8') : `# ${subject.title}`;
  const after = await format(withParts(before, parts, subject), { ...(await resolveConfig(filepath)), filepath });
  if (after === before) continue;
  if (check) {
    console.error(`${page} is stale. Run: npm run docs`);
    process.exitCode = 1;
  } else {
    writeFileSync(filepath, after);
  }
}
