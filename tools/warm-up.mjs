// node tools/warm-up.mjs BUNDLE TARGET: loads one row with the bundled command, and saves the bytecode that ran.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import v8 from 'node:v8';
import { Script } from 'node:vm';

const [filename, target] = process.argv.slice(2).map((file) => resolve(file));
const folder = mkdtempSync(join(tmpdir(), 'vitalstream-'));
const input = join(folder, 'deaths.csv');
writeFileSync(input, 'current_data_year,sex,icd_code_10th_revision\n2015,F,I251\n');

// Bytecode is taken only under the flags that stood when it was written out, so the command must not change them here.
v8.setFlagsFromString = () => {};

const script = new Script(readFileSync(filename, 'latin1'), { filename });
process.on('exit', () => {
  writeFileSync(target, script.createCachedData());
  rmSync(folder, { recursive: true });
});
process.argv.splice(2, Infinity, 'ingest', input, '--data', join(folder, 'data'));
script.runInThisContext()({}, createRequire(filename), filename, dirname(filename));
