const withPandas = (read: string) => `python -c "import pandas; pandas.${read}.to_csv('data.csv', index=False)"`;

/** A dBase header, and after it the mark of PKWare's compression, which is what makes a `.dbc` of it. */
function isDbc(head: Buffer): boolean {
  if (head.length < 32 || head[0] !== 3) return false;
  const [coding, dictionary] = head.subarray(head.readUInt16LE(8) + 4);
  return coding <= 1 && dictionary >= 4 && dictionary <= 6;
}

const startsWith =
  (...marks: string[]) =>
  (head: Buffer) =>
    marks.some((mark) => head.toString('latin1', 0, mark.length) === mark);

/** Before version 13, a Stata file starts with its release, its byte order, a 1 and a 0. */
const isOldStata = ([release, order, type, zero]: Buffer) =>
  release >= 104 && release <= 115 && (order === 1 || order === 2) && type === 1 && zero === 0;

/** The files of statistics packages, for which there is no well-kept reader. Each line keeps codes as codes. */
const FORMATS = [
  {
    what: 'a Stata file',
    extension: /\.dta$/i,
    fits: (head: Buffer) => startsWith('<stata_dta>')(head) || isOldStata(head),
    line: withPandas("read_stata('data.dta', convert_categoricals=False)"),
  },
  {
    what: 'a SAS file',
    extension: /\.sas7bdat$/i,
    fits: startsWith(`${'\0'.repeat(12)}\xc2\xea\x81\x60`),
    line: withPandas("read_sas('data.sas7bdat', encoding='latin-1')"),
  },
  {
    what: 'a SAS transport file',
    extension: /\.xpt$/i,
    fits: startsWith('HEADER RECORD*******LIB'),
    line: withPandas("read_sas('data.xpt', encoding='latin-1')"),
  },
  {
    what: 'an SPSS file',
    extension: /\.z?sav$/i,
    fits: startsWith('$FL2', '$FL3'),
    line: withPandas("read_spss('data.sav', convert_categoricals=False)"),
  },
  {
    what: "one of DATASUS's .dbc files",
    extension: /\.dbc$/i,
    fits: isDbc,
    line: `Rscript -e "write.csv(read.dbc::read.dbc('data.dbc'), 'data.csv', row.names = FALSE)"`,
  },
];

const explain = (format?: (typeof FORMATS)[number]) =>
  format &&
  `This is ${format.what}, which is not read. Convert it to CSV, with its name in place of "data": ${format.line}`;

export const explainStatisticalFile = (head: Buffer) => explain(FORMATS.find(({ fits }) => fits(head)));

/** For content that shows nothing else. */
export const explainStatisticalName = (name: string) => explain(FORMATS.find(({ extension }) => extension.test(name)));
