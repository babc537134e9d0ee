import { setFlagsFromString } from 'node:v8';

/** They were measured on Node 20's V8. Later ones have a cheaper middle tier, and other names for some flags. */
const FLAGS_BY_V8: Record<number, string[]> = {
  11: ['--interrupt-budget=700000', '--max-inlined-bytecode-size=60', '--heap-growing-percent=500'],
};

/**
 * Has V8 optimise less code and mark its heaps less often, as a command ends before either would pay off. Call it once
 * the threads have started, since they take the build's bytecode only under the build's flags.
 */
export function tuneForShortRun(): void {
  for (const flag of FLAGS_BY_V8[parseInt(process.versions.v8)] ?? []) setFlagsFromString(flag);
}

/**
 * For a process that only passes chunks on. V8 counts their buffers toward its small heap's limit, and would search that
 * heap after every second chunk.
 */
export function tuneForChunks(): void {
  setFlagsFromString('--heap-growing-percent=300');
}
