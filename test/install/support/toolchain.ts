import { spawnSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../../support/product';

/** What npm's `node` package would fetch in its install script. */
const NODE_PACKAGE = `node-${process.platform}-${process.arch}`.replace('darwin-arm64', 'bin-darwin-arm64');

/** The npm that runs these tests describes itself in variables, which another npm must not take for its own. */
const OF_THIS_RUN =
  /^(NODE(_ENV)?|npm_(command|execpath|node_execpath|package_.*|lifecycle_.*|config_(local_prefix|user_agent|npm_version|node_gyp)))$/;

const ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OF_THIS_RUN.test(name))),
  CC: 'false',
  CXX: 'false',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
};

function run(env, cwd: string, program: string, ...args: string[]) {
  const outcome = spawnSync(program, args, { cwd, env, encoding: 'utf8' });
  if (outcome.status !== 0)
    throw new Error(`${program} ${args.join(' ')}: ${outcome.error ?? outcome.stdout + outcome.stderr}`);
  return outcome;
}

/** Installs a release of Node, and more packages beside it. Returns its path. */
export function installNode(version: string, ...more: string[]): string {
  const folder = scratchFolder();
  writeFileSync(path.join(folder, 'package.json'), '{}');
  run(ENVIRONMENT, folder, 'npm', 'install', '--ignore-scripts', `${NODE_PACKAGE}@${version}`, ...more);
  return path.join(folder, 'node_modules/.bin/node');
}

export type Toolchain = ReturnType<typeof toolchain>;

/** A Node and an npm of these versions, first on the PATH of a machine whose compiler always fails. */
export function toolchain(nodeVersion: string, npmVersion: string) {
  const node = installNode(nodeVersion, `npm@${npmVersion}`);
  const PATH = `${path.dirname(node)}${path.delimiter}${process.env.PATH}`;
  return { node, run: run.bind(null, { ...ENVIRONMENT, PATH, npm_config_prefer_offline: 'true' }) };
}
