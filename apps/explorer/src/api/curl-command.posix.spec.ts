import { execFileSync } from 'node:child_process';
import fc from 'fast-check';
import { curlCommand } from './paths';

/** The arguments that curl would get from a real shell. */
const argumentsOf = (command) =>
  execFileSync('sh', ['-c', `curl() { printf '%s\\0' "$@"; }; ${command}`], {
    env: { PATH: process.env.PATH, VITALSTREAM_TOKEN: 'secret' },
  })
    .toString()
    .split('\0')
    .slice(0, -1);

test('a shell hands curl the address unchanged', () => {
  const awkward = fc.string({ unit: fc.constantFrom(...`a'"$\`\\ &*(){}\n!é`) });
  fc.assert(
    fc.property(awkward, (text) => {
      const url = `http://localhost/?name=${text}`;
      expect(argumentsOf(curlCommand(url, { withToken: false }))).toEqual([url]);
    }),
    { seed: 1, numRuns: 30 },
  );
});

test('the token comes from the environment', () => {
  expect(argumentsOf(curlCommand('http://localhost/', { withToken: true }))).toContain('Authorization: Bearer secret');
});
