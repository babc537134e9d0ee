import { execFile } from 'node:child_process';
import { existsSync } from 'node:fs';
import { mkdir, rm, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';

const ROOT = path.resolve(__dirname, '../../..');

/** A compiler needs Node's headers. Most installations have them, which saves a download. */
function headers() {
  const prefix = path.resolve(process.execPath, '../..');
  return existsSync(path.join(prefix, 'include/node/node.h')) ? { npm_config_nodedir: prefix } : {};
}

/** Builds a commit of this repository from its own lock file, once, and returns the path of its command. */
export async function buildRelease(commit: string): Promise<string> {
  const folder = path.join(ROOT, '.cache', `release-${commit}-node${process.versions.modules}`);
  const [bin, done] = [path.join(folder, 'dist/vitalstream.js'), path.join(folder, 'built')];
  if (existsSync(done)) return bin;
  await rm(folder, { recursive: true, force: true });
  await mkdir(folder, { recursive: true });
  // Optimising SQLite would take minutes.
  const env = { ...process.env, ...headers(), CFLAGS: '-O0', CXXFLAGS: '-O0', JOBS: 'max' };
  const run = (command: string, args: string[], cwd = folder) => promisify(execFile)(command, args, { cwd, env });
  try {
    await run('git', ['archive', '--output', path.join(folder, 'source.tar'), commit], ROOT);
    await run('tar', ['-xf', 'source.tar']);
    await run('npm', ['ci', '--include=dev', '--ignore-scripts', '--prefer-offline', '--no-audit']);
    await run('npm', ['rebuild', 'better-sqlite3', '--build-from-source']);
    await run(process.execPath, ['tools/build.mjs']);
  } catch (cause) {
    throw new Error(`Could not build ${commit}. It takes the whole git history, Python, make and g++.`, { cause });
  }
  await writeFile(done, '');
  return bin;
}
