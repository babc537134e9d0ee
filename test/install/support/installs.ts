import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { deathsOf } from '../../support/files';
import { cleanUp, scratchFolder, Server } from '../../support/product';
import { type Toolchain, toolchain } from './toolchain';

const ROOT = path.resolve(__dirname, '../../..');
const INSTALL_MS = 600_000;

async function expectMainJob(tools: Toolchain, bin: string) {
  const server = await Server.start({ bin, node: tools.node });
  writeFileSync(path.join(server.bucket, 'deaths.csv'), deathsOf(2015, 7));
  expect(await server.settled('deaths.csv')).toMatchObject({ status: 'loaded' });
  expect((await server.result('us-mortality/top-causes')).rows).toMatchObject([{ cause: 'I251', deaths: 7 }]);
  expect((await server.get('/v1/tables/deaths/rows?format=parquet')).body).toMatch(/^PAR1/);
  for (const page of ['/', '/docs']) {
    const assets = [...(await server.get(page)).body.matchAll(/assets\/[^"]+/g)].map(([asset]) => `/${asset}`);
    expect(assets.length).toBeGreaterThan(0);
    for (const asset of assets) expect((await server.get(asset)).status).toBe(200);
  }
  await server.stop();
}

/** Installs the last commit in each way, with these versions and without a compiler. */
export function installsWith(node: string, npm: string) {
  afterAll(cleanUp);

  let tools: Toolchain;
  let clone: string;
  beforeAll(() => {
    tools = toolchain(node, npm);
    clone = scratchFolder();
    execFileSync('git', ['clone', '--quiet', ROOT, clone]);
    tools.run(clone, 'npm', 'start', '--', '--help');
  }, INSTALL_MS);

  test('npm start makes a fresh clone run the main job', () =>
    expectMainJob(tools, path.join(clone, 'dist/vitalstream.js')));

  test(
    "the store's specs pass, with this Node's SQLite",
    () => {
      const { stderr } = tools.run(clone, 'npx', 'jest', 'libs/store/src/sqlite', '--selectProjects', 'unit');
      expect(stderr).toMatch(/^Tests: +\d+ passed/m);
    },
    INSTALL_MS,
  );

  test(
    'the tarball runs it, without install scripts',
    async () => {
      const folder = scratchFolder();
      tools.run(clone, 'npm', 'pack', '--pack-destination', folder);
      tools.run(
        folder,
        'npm',
        'install',
        '--global',
        '--prefix',
        folder,
        '--ignore-scripts',
        `./${readdirSync(folder)[0]}`,
      );
      await expectMainJob(tools, path.join(folder, 'bin/vitalstream'));
    },
    INSTALL_MS,
  );

  test(
    'the git URL runs it, with the flags that the docs give',
    async () => {
      const [, flags] = /npm install (--\S+) git\+/.exec(readFileSync(path.join(ROOT, 'docs/install.md'), 'utf8'));
      const project = scratchFolder();
      writeFileSync(path.join(project, 'package.json'), '{}');
      tools.run(project, 'npm', 'install', flags, `git+${pathToFileURL(ROOT)}`);
      await expectMainJob(tools, path.join(project, 'node_modules/.bin/vitalstream'));
    },
    INSTALL_MS,
  );
}
