import { codeOf, messageOf } from '@vitalstream/errors';
import { move, transferableSymbol, valueSymbol } from 'piscina';
import { freeSpentArrays } from './spent-arrays';
import type { Task } from './task';

export interface Call {
  task: string;
  input: unknown;
}

/** Errors travel as values, since cloning one loses its class. */
export type Reply = { output: unknown } | { error: { name: string; message: string; stack?: string; code?: string } };

/** Every thread knows this task, which does nothing. */
export const PING: Task<undefined, undefined> = { name: 'ping', run: () => undefined };

/** Small buffers are cheaper to copy, and may be slices of Node's shared pool. */
const MIN_MOVED_BYTES = 1 << 16;

export function movable(arrays: readonly (Uint8Array | undefined)[]): ArrayBuffer[] {
  const owners = arrays.filter((bytes): bytes is Uint8Array => {
    return bytes !== undefined && bytes.byteLength >= MIN_MOVED_BYTES && bytes.byteLength === bytes.buffer.byteLength;
  });
  return [...new Set(owners.map(({ buffer }) => buffer))].filter((buffer) => buffer instanceof ArrayBuffer);
}

/** The default export of a thread's entry file. `findTask` may load a task's code on first use. */
export function taskRunner<Context>(
  context: Context,
  findTask: (name: string) => Promise<Task<never, unknown, Context> | undefined>,
) {
  return async ({ task: name, input }: Call): Promise<unknown> => {
    freeSpentArrays();
    try {
      const task = name === PING.name ? PING : await findTask(name);
      if (!task) throw new Error(`No worker task is named ${name}.`);
      const output = task.run(input as never, context);
      const reply = { [transferableSymbol]: movable(task.moves?.(output) ?? []), [valueSymbol]: { output } };
      return move(reply as unknown as Parameters<typeof move>[0]);
    } catch (error) {
      const { name = 'Error', stack } = error as Partial<Error>;
      return { error: { name, message: messageOf(error), stack, code: codeOf(error) } };
    }
  };
}
