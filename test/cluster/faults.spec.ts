import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { PARTITIONS } from '../faults/faults';
import { canPartition, PARTITIONS_NEED } from '../faults/network';

/** The long run also takes single nodes away, as the store's own spec does, and kills a single broker. */
const KINDS = ['kill', 'long-freeze', 'broker-frozen', 'full-disk', 'kafka-down', 'cassandra-down'];

// The suite runs as a program of its own, since partitions take a network namespace.
test('repeated and reordered messages, partitions, lost services and lost servers change no result', async () => {
  const partitions = canPartition() ? Object.keys(PARTITIONS) : [];
  if (partitions.length === 0) console.warn(`This run has no partitions. ${PARTITIONS_NEED}`);
  const kinds = [...KINDS, ...partitions];
  const args = ['--mode', 'cluster', '--faults', '7', '--only', kinds.join()];
  // Without its scripts, npm does not build again what other suites may be running.
  const running = promisify(execFile)('npm', ['run', '--silent', '--ignore-scripts', 'faults', '--', ...args]);
  // Its rounds show as they pass.
  running.child.stderr.pipe(process.stderr);
  const { faults, responses, relayed } = JSON.parse((await running).stdout);
  expect(kinds.filter((kind) => !(faults[kind] > 0))).toEqual([]);
  expect(Math.min(responses.checked, responses.unavailable, relayed)).toBeGreaterThan(0);
}, 1_200_000);
