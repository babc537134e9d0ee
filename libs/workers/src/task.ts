/** A pure function that can run on a worker thread. Its input and output are structured-cloned. */
export interface Task<Input, Output, Context = unknown> {
  name: string;
  /** `context` is what the thread's entry file hands to every task, and is not cloned. */
  run(input: Input, context: Context): Output;
  /** Bytes of the output that own their buffers, and so can move instead of being copied. */
  moves?(output: Output): (Uint8Array | undefined)[];
}
