// Runs the `sh` blocks of each page, in order, as a reader would beside a server with the samples.
// A block that needs Docker, a cluster, a cloud account or the reader's own files or code opens with `sh not-run`.
import { cpSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { cleanUp, scratchFolder, Server, vitalstream } from '../support/product';
import { blocksOf, runCommands } from './support/reader';
import { inRepository, readText } from './support/tools';

const PAGES = [
  'README.md',
  ...readdirSync(inRepository('docs'), { recursive: true }).map((name) => `docs/${name}`),
].filter((name) => name.endsWith('.md'));

const scriptOf = (page) => blocksOf(readText(page), 'sh').join('');

let loaded: string;
let samples: string;
beforeAll(async () => {
  [loaded, samples] = [scratchFolder(), scratchFolder()];
  await vitalstream(['sample', samples, '--rows', '20000']);
  expect(await vitalstream(['ingest', samples, '--data', loaded])).toMatchObject({ code: 0 });
});
afterAll(cleanUp);

/** Runs a script with the reader's folders and server replaced by this test's own. */
async function follow(script: string) {
  const home = scratchFolder();
  cpSync(loaded, path.join(home, 'data'), { recursive: true });
  cpSync(samples, path.join(home, 'tmp/samples'), { recursive: true });
  mkdirSync(path.join(home, 'srv'));
  symlinkSync('../data', path.join(home, 'srv/vitalstream'));
  const server = await Server.start({ data: path.join(home, 'data'), args: ['--train-seconds', '0'] });
  const own = script
    .replace(/(?<=[\s=@'"])\/(tmp|srv|backups)\//g, `${home}/$1/`)
    .replace(/(127\.0\.0\.1|localhost):8080/g, new URL(server.url).host);
  const elsewhere = own
    .match(/\b(https?|s3):\/\/[^/\s'"]+|\b(docker|kubectl|aws|sudo) /g)
    ?.filter((url) => url !== server.url);
  expect(elsewhere ?? []).toEqual([]);
  return runCommands(own, home)
    .then(
      () => 'done',
      ({ message }) => message,
    )
    .finally(() => server.stop());
}

test.each(PAGES.filter((page) => /^(?!npm |$)/m.test(scriptOf(page))))(
  'the commands of %s work',
  async (page) => expect(await follow(scriptOf(page))).toBe('done'),
  180_000,
);

test('a command that fails is noticed', async () => {
  expect(await follow('curl http://127.0.0.1:8080/v1/nothing | cat\ntrue')).toMatch(/404/);
});

test('every script that a page names is in package.json', () => {
  const { scripts } = JSON.parse(readText('package.json'));
  const named = PAGES.flatMap((page) => readText(page).match(/(?<=npm run )[a-z][\w:-]*/g) ?? []);
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
});
