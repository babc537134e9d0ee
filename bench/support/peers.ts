import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { CACHE } from './folders';
import { measure, run, type Usage } from './processes';

const REQUIREMENTS = 'bench/peers/requirements.txt';
const VENV = path.join(CACHE, 'venv');
const PYTHON = path.join(VENV, 'bin/python');

let installed: Promise<void> | undefined;

async function install(): Promise<void> {
  await run(PYTHON, '-m', 'pip', '--version').catch(() => run('python3', '-m', 'venv', '--clear', VENV));
  await run(PYTHON, '-m', 'pip', 'install', '--quiet', '--requirement', REQUIREMENTS);
}

export const peerVersions = async () => (await readFile(REQUIREMENTS, 'utf8')).trim().replaceAll('==', ' ').split('\n');

export const python = () => (installed ??= install()).then(() => PYTHON);

/** Runs a script of bench/peers as a whole process. */
export async function peer(script: string, ...args: string[]): Promise<Usage> {
  return measure(await python(), `bench/peers/${script}.py`, ...args);
}
