import { execFileSync, spawnSync } from 'node:child_process';
import { readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { BIN, cleanUp } from '../support/product';
import { installNode } from './support/toolchain';

const ROOT = path.resolve(__dirname, '../..');

afterAll(cleanUp);

test('a Node that is too old gets one line, from the build and from the command', () => {
  const { engines, scripts } = JSON.parse(readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
  const node = installNode('12.22.12');
  const env = { PATH: `${path.dirname(node)}${path.delimiter}${process.env.PATH}` };
  for (const command of [scripts.build, scripts.prepare, 'node dist/vitalstream.js serve']) {
    expect(spawnSync(command, { shell: true, cwd: ROOT, env, encoding: 'utf8' })).toMatchObject({
      status: 1,
      stderr: `Vitalstream needs Node ${engines.node.slice(2)} or later, and this is Node 12.22.12.\n`,
    });
  }
});

test('npx leaves the build alone, although npm 10 has it prepare the package', () => {
  const builtAt = statSync(BIN).mtimeMs;
  const env = { ...process.env, npm_command: 'exec' };
  execFileSync(process.execPath, ['tools/build.mjs', '--clean'], { cwd: ROOT, env });
  expect(statSync(BIN).mtimeMs).toBe(builtAt);
});
