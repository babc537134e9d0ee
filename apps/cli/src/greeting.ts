import type { Settings } from '@vitalstream/settings';

/** What `serve` says once it listens, with commands that the platform's usual shells take. */
export function greeting(url: string, { demo, bucket, token }: Settings, platform = process.platform): string {
  const command = process.env.npm_lifecycle_event === 'start' ? 'npx vitalstream' : 'vitalstream';
  // PowerShell's `curl` is another program, and cmd.exe knows no single quotes.
  const [curl, quote] = platform === 'win32' ? ['curl.exe', '"'] : ['curl', "'"];
  const quoted = (address: string) => (/^[\w./:-]+$/.test(address) ? address : quote + address + quote);
  const lines = [
    `Vitalstream is running at ${url}`,
    demo ? 'This is a demo: its data is made up, and it takes no files.' : `Drop files into the bucket: ${bucket}`,
    'Then try:',
    `  ${curl} ${quoted(`${url}/v1/results/us-mortality/leading-causes?format=csv`)}`,
    ...(demo ? [] : [`  ${command} ingest FILE --url ${quoted(url)}${token ? ' --token TOKEN' : ''}`]),
  ];
  return `\n${lines.join('\n')}\n`;
}
