// What needs a POSIX system: a shell's limits, links, signals and a terminal.
import { once } from 'node:events';
import { symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { deathsOf, samples } from '../support/files';
import { cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

afterEach(cleanUp);

function scratchFile(name, content) {
  const file = path.join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}

/** A server that runs `code` when it gets SIGUSR2. */
const serverThatRuns = (code) =>
  Server.start({
    env: { NODE_OPTIONS: `--require ${scratchFile('a.cjs', `process.on('SIGUSR2', () => { ${code} })`)}` },
  });

const entriesOf = ({ log }) => log.match(/^\{.*\}$/gm).map((line) => JSON.parse(line));

test('ingest ends with the cause when the disk fills, and goes on when there is room', async () => {
  const files = await samples({ rows: 30_000, only: 'us-mortality' });
  const paths = Object.entries(files).map(([name, content]) => scratchFile(path.basename(name), content));
  const args = ['ingest', ...paths, '--data', scratchFolder()];
  expect(await vitalstream(args, {}, ['sh', '-c', 'ulimit -f 1000; exec "$@"', 'sh'])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/The store in .* is out of service/),
  });
  expect((await vitalstream(args)).stdout).toMatch(/deaths.csv: loaded \(deaths\), 30,000 rows accepted/);
});

test('on a terminal, serve prints its address and a line for each file, and takes no link out of the bucket', async () => {
  const terminal = scratchFile('terminal.cjs', 'process.stderr.isTTY = true');
  const server = await Server.start({ env: { NODE_OPTIONS: `--require ${terminal}`, VITALSTREAM_TOKEN: 'secret' } });
  symlinkSync(scratchFile('outside.csv', deathsOf(2012, 1)), path.join(server.bucket, 'link.csv'));
  writeFileSync(path.join(server.bucket, 'a.csv'), deathsOf(2010, 1200));
  await server.settled('a.csv');
  await server.put('copy.csv', deathsOf(2010, 1200));
  await server.put('milk.csv', 'no table at all\n');
  await until('the last line', () => server.log.includes('milk.csv'));
  expect(server.log).toContain(`Vitalstream is running at ${server.url}`);
  expect(server.log).not.toContain('"level"');
  expect(server.log.match(/^\w+\.csv: .*/gm)).toEqual([
    'a.csv: loaded (deaths), 1,200 rows accepted, 0 rejected, 0 skipped',
    expect.stringMatching(/^copy.csv: duplicate/),
    'milk.csv: refused',
  ]);
  expect((await server.get('/v1/files/link.csv')).status).toBe(404);
});

test.each([
  ['an exception', 'throw new Error("a bug")', 1, 'a bug'],
  ['a rejection', 'Promise.reject("no error object")', 1, 'no error object'],
  ["a library's exit", 'process.exit(0)', 0, 'exit code 0'],
])('a service that is ended by %s logs why', async (_, code, exitCode, reason) => {
  const server = await serverThatRuns(code);
  server.child.kill('SIGUSR2');
  expect((await once(server.child, 'close'))[0]).toBe(exitCode);
  expect(entriesOf(server).at(-1)).toMatchObject({ level: 'error', reason: expect.stringContaining(reason) });
});

test('a service outlives the reader of its output, and stops in order when its terminal closes', async () => {
  const server = await serverThatRuns('process.stdout.write("more", () => console.error("written"))');
  await once(server.child.stdout.destroy(), 'close');
  server.child.kill('SIGUSR2');
  await until('the write', () => server.log.includes('written'));
  expect((await server.get('/readyz')).status).toBe(200);
  server.child.kill('SIGHUP');
  expect((await once(server.child, 'close'))[0]).toBe(0);
  expect(entriesOf(server).at(-1)).toMatchObject({ msg: 'stopping', reason: 'SIGHUP' });
});
