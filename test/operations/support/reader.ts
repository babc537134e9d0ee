// Follows the pages of the manual as a reader would.
import { execFile } from 'node:child_process';
import { BIN } from '../../support/product';

/** The code blocks of one language in a Markdown text. One that opens with `sh not-run` is not among those of `sh`. */
export const blocksOf = (text: string, language: string): string[] =>
  [...text.matchAll(new RegExp(`^\`\`\`${language}\\n(.*?)^\`\`\``, 'gms'))].map(([, block]) => block);

const PRELUDE = `
  set -e -o pipefail
  vitalstream() {
    # A server that is still up after some seconds has started.
    if [ "$1" = serve ]; then timeout --preserve-status 5 "$NODE" "$BIN" "$@" --port 0; else "$NODE" "$BIN" "$@"; fi
  }
  npx() { [ "$1" = vitalstream ] && "$@"; }
  node() { [ "$1" = dist/vitalstream.js ] && shift && vitalstream "$@"; }
  curl() { command curl --fail-with-body --no-progress-meter "$@"; }
  # Other suites run the scripts of package.json, and docs.spec.ts looks their names up.
  npm() { :; }
`;

/** Runs shell commands of the manual in a folder, and gives what they print. It rejects if one fails. */
export function runCommands(script: string, cwd: string, variables = {}): Promise<string> {
  const env = { PATH: process.env.PATH, NODE: process.execPath, BIN, ...variables };
  return new Promise((resolve, reject) =>
    execFile('bash', ['--norc', '-c', PRELUDE + script], { cwd, env, maxBuffer: 1 << 28 }, (error, stdout, stderr) =>
      error ? reject(new Error(`${stdout.slice(-500)}${stderr}`)) : resolve(stdout),
    ),
  );
}
