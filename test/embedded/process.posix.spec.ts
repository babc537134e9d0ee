// What needs a POSIX system: a shell's limits, file modes, links, signals and a terminal.
import { once } from 'node:events';
import { chmodSync, readdirSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { deathsOf, samples } from '../support/files';
import { cleanUp, scratchFolder, Server, until, vitalstream } from '../support/product';

afterEach(cleanUp);

function scratchFile(name, content) {
  const file = path.join(scratchFolder(), name);
  writeFileSync(file, content);
  return file;
}

/** A server that runs `code` when it gets SIGUSR2, and `first` before it starts. */
function serverThatRuns(code, { first = '', args = [] } = {}) {
  const script = scratchFile('a.cjs', `${first}; process.on('SIGUSR2', () => { ${code} })`);
  return Server.start({ args, env: { NODE_OPTIONS: `--require ${script}` } });
}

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

test.each(['SIGTERM', 'SIGKILL'])(
  'result, files and backup read a read-only data folder, left by %s',
  async (signal) => {
    const server = await Server.start({ data: path.join(scratchFolder(), 'a #1?%') });
    await server.put('a.csv', deathsOf(2010, 7));
    await server.stop(signal);
    // Only one of the two drivers leaves an empty log behind.
    if (signal === 'SIGTERM')
      for (const end of ['wal', 'shm']) rmSync(path.join(server.data, `store.sqlite-${end}`), { force: true });
    const names = readdirSync(server.data);
    for (const name of names) chmodSync(path.join(server.data, name), 0o555);
    chmodSync(server.data, 0o555);
    // File modes bind root only once it has given up this right.
    const asReader = process.getuid() === 0 ? ['setpriv', '--bounding-set', '-dac_override'] : [];
    const run = (...args) => vitalstream([...args, '--data', server.data], {}, asReader);
    try {
      expect(await run('files')).toMatchObject({ code: 0, stdout: expect.stringMatching(/a.csv.*loaded/) });
      expect((await run('result', 'us-mortality/top-causes', '--format', 'csv')).stdout).toMatch(/I251.*,7$/m);
      expect((await run('backup', scratchFolder())).stdout).toContain('with 1 file(s)');
      expect(await run('serve', '--port', '0')).toMatchObject({
        code: 1,
        stderr: expect.stringContaining('cannot be used'),
      });
      expect(readdirSync(server.data)).toEqual(names);
    } finally {
      chmodSync(server.data, 0o755);
    }
  },
);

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
  ['a limit on its processor time', 'process.kill(process.pid, "SIGXCPU")', 1, 'processor time'],
])('a service that is ended by %s logs why, at any log level', async (_, code, exitCode, reason) => {
  const server = await serverThatRuns(code, { args: ['--log-level', 'silent'] });
  server.child.kill('SIGUSR2');
  expect((await once(server.child, 'close'))[0]).toBe(exitCode);
  expect(entriesOf(server).at(-1)).toMatchObject({ level: 'error', reason: expect.stringContaining(reason) });
});

test('a service whose start waits for something that never comes logs why it ends', async () => {
  const stuck = scratchFile('stuck.cjs', 'require("node:fs/promises").mkdir = () => new Promise(() => {})');
  const args = ['serve', '--port', '0', '--data', scratchFolder()];
  const { code, stderr } = await vitalstream(args, { NODE_OPTIONS: `--require ${stuck}` });
  expect(code).toBe(1);
  expect(entriesOf({ log: stderr }).at(-1).reason).toContain('can no longer happen');
});

test('the reason for an end arrives whole, though the reader of the log has fallen behind', async () => {
  const server = await serverThatRuns('console.log("ending now"); throw new Error("x".repeat(1e6) + " last words")');
  const closed = once(server.child, 'close');
  server.child.stderr.pause();
  server.child.kill('SIGUSR2');
  await until('the end to begin', () => server.log.includes('ending now'));
  server.child.stderr.resume();
  await closed;
  expect(entriesOf(server).at(-1).reason.slice(-11)).toBe(' last words');
});

test('a service outlives the death of its worker threads', async () => {
  const first = 'const threads = []; process.on("worker", (thread) => threads.push(thread))';
  const code =
    'Promise.all(threads.map((thread) => thread.terminate())).then(({ length }) => console.log(length, "died"))';
  const server = await serverThatRuns(code, { first });
  await server.put('a.csv', deathsOf(2010, 3));
  server.child.kill('SIGUSR2');
  await until('their death', () => /[1-9].* died/.test(server.log));
  expect(await server.put('b.csv', deathsOf(2011, 4))).toMatchObject({ status: 'loaded' });
  expect(await server.stop()).toBe(0);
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
