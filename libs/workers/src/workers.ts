import type { Task } from './task';

export interface Workers {
  readonly threads: number;
  /** `moves` are bytes of the input that the caller is done with. Those that own their buffers move to the worker. */
  run<Input, Output>(task: Task<Input, Output, never>, input: Input, moves?: readonly Uint8Array[]): Promise<Output>;
  close(): Promise<void>;
}
