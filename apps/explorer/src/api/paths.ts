export type Query = Record<string, string | number | readonly string[] | undefined>;

/** A route under /v1. Commas separate a parameter's values; a parameter without any is left out. */
export function apiPath(segments: readonly string[], query: Query = {}): string {
  const search = Object.entries(query)
    .map(([name, values]) => [name, [values ?? []].flat()] as const)
    .filter(([, values]) => values.length > 0)
    .map(([name, values]) => `${encodeURIComponent(name)}=${values.map(encodeURIComponent).join(',')}`)
    .join('&');
  return `/v1/${segments.map(encodeURIComponent).join('/')}${search ? `?${search}` : ''}`;
}

const shellQuote = (text: string) => `'${text.replaceAll("'", `'\\''`)}'`;

/** For a POSIX shell. It names the token's variable, never the token. */
export function curlCommand(url: string, { withToken }: { withToken: boolean }): string {
  return ['curl', ...(withToken ? ['-H "Authorization: Bearer $VITALSTREAM_TOKEN"'] : []), shellQuote(url)].join(' ');
}
