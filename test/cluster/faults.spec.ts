import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { PARTITIONS } from '../faults/faults';
import { canPartition, PARTITIONS_NEED } from '../faults/network';

/** The long run also freezes a node, kills a broker, and takes all of Kafka away. */
const KINDS = ['kill', 'long-freeze', 'broker-frozen', 'node-killed', 'full-disk', 'cassandra-down'];

// The suite runs as a program of its own, since partitions take a network namespace.
test('repeated and reordered messages, partitions, lost services and lost servers change no result', async () => {
  const partitions = canPartition() ? Object.keys(PARTITIONS) : [];
  if (partitions.length === 0) console.warn(`This run has no partitions. ${PARTITIONS_NEED}`);
  const kinds = [...KINDS, ...partitions];
  const args = ['--mode', 'cluster', '--faults', '10', '--only', kinds.join()];
  // Without its scripts, npm does not build again what other suites may be running.
  const { stdout } = await promisify(execFile)('npm', ['run', '--silent', '--ignore-scripts', 'faults', '--', ...args]);
  const { faults, responses, relayed } = JSON.parse(stdout);
  expect(kinds.filter((kind) => !(faults[kind] > 0))).toEqual([]);
  expect(Math.min(responses.checked, responses.unavailable, relayed)).toBeGreaterThan(0);
}, 1_200_000);
