/** What an export's footer says of the query behind it. */
export interface Footer {
  dataset?: string;
  title?: string;
  filters: [name: string, values: string][];
  /** Whether rows of fewer than ten deaths were left out. */
  omitsSuppressed: boolean;
  /** Whether rows without deaths were left out. */
  omitsZeros: boolean;
}

/** WONDER wraps long lines, and a line that goes on has brackets or semicolons before any colon. */
const PARAMETER = /^([A-Z\d][\w /&,.-]{1,60}):(?: (.*))?$/;
const NO_FILTER =
  /^(?:Dataset|Query Parameters|Title|Group By|Show .*|Calculate Rates Per|Rate Options|Standard Population)$/;

export function readFooter(lines: readonly string[]): Footer {
  const start = lines.findIndex((line) => /^(?:Dataset|Query Parameters):/.test(line));
  const parameters: Footer['filters'] = [];
  for (const line of start < 0 ? [] : lines.slice(start)) {
    if (/^(?:-{3}|Help:|Query Date:)/.test(line)) break;
    const [, name, values = ''] = PARAMETER.exec(line) ?? [];
    const last = parameters.at(-1);
    if (name) parameters.push([name, values]);
    else if (last) last[1] += ` ${line}`;
  }
  const stated = new Map(parameters);
  return {
    dataset: stated.get('Dataset'),
    title: stated.get('Title'),
    filters: parameters.filter(([name, values]) => !NO_FILTER.test(name) && values !== 'All'),
    omitsSuppressed: /^false/i.test(stated.get('Show Suppressed') ?? ''),
    omitsZeros: /^false/i.test(stated.get('Show Zero Values') ?? ''),
  };
}
