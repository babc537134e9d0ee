import { copyInto } from '../copy';
import { KERNEL } from './kernel.generated';

type Loop = (...addressesAndSizes: number[]) => number;

/** What assembly/count exports. */
export type Kernel = Record<
  | 'clear'
  | 'prefetch'
  | 'lookUpSixteen'
  | 'lookUpByteRun'
  | 'lookUpWideRun'
  | 'lookUpEach'
  | 'listKept'
  | 'dropByItems'
  | 'markRowsOf'
  | 'addFound'
  | 'addByCodes'
  | 'addHighest'
  | 'count'
  | 'countByCodes'
  | 'countByLists',
  Loop
>;

/** A stretch of a shared memory that one thread may write to. */
export interface WorkingSpace {
  memory: WebAssembly.Memory;
  start: number;
  bytes: number;
}

const PAGE_BYTES = 1 << 16;
const MAX_PAGES = 1 << 16;

let compiled: WebAssembly.Module | undefined;
const kernels = new WeakMap<WebAssembly.Memory, Kernel>();
let own: WebAssembly.Memory | undefined;
let lent: WorkingSpace | undefined;

/** Memory that threads can share and the kernel can count in. A page costs nothing until it is written to. */
export const sharedMemory = (bytes: number) =>
  new WebAssembly.Memory({ initial: Math.ceil(bytes / PAGE_BYTES), maximum: MAX_PAGES, shared: true });

/** While `work` runs, vectors that lie in the space's memory are counted where they are. */
export function countingIn<T>(space: WorkingSpace, work: () => T): T {
  lent = space;
  try {
    return work();
  } finally {
    lent = undefined;
  }
}

function kernelOn(memory: WebAssembly.Memory): Kernel {
  compiled ??= new WebAssembly.Module(Buffer.from(KERNEL, 'base64'));
  const kernel = kernels.get(memory) ?? (new WebAssembly.Instance(compiled, { env: { memory } }).exports as Kernel);
  kernels.set(memory, kernel);
  return kernel;
}

/** With room for the kernel's loads and stores of whole vectors. */
const padded = (bytes: number) => 64 * Math.ceil(bytes / 64 + 1);

/** Lays one call's arrays out for the kernel, over those of the last call. */
export class Workspace {
  readonly kernel: Kernel;
  readonly buffer: ArrayBufferLike;
  private next: number;
  private readonly placed = new Map<ArrayBufferView, number>();

  /** `arrays` are the large ones that will be placed. `spareBytes` is for all else, padding included. */
  constructor(arrays: readonly ArrayBufferView[], spareBytes: number) {
    const bytesBeside = (buffer?: ArrayBufferLike) =>
      arrays.reduce((bytes, array) => bytes + (array.buffer === buffer ? 0 : padded(array.byteLength)), spareBytes);
    const space = lent && bytesBeside(lent.memory.buffer) <= lent.bytes ? lent : Workspace.ownSpace(bytesBeside());
    this.kernel = kernelOn(space.memory);
    this.buffer = space.memory.buffer;
    this.next = space.start;
  }

  private static ownSpace(bytes: number): WorkingSpace {
    own ??= sharedMemory(bytes);
    const lacking = bytes - own.buffer.byteLength;
    if (lacking > 0) own.grow(Math.ceil(lacking / PAGE_BYTES));
    return { memory: own, start: 0, bytes };
  }

  /** The address of bytes that hold whatever the last call left. */
  reserve(bytes: number): number {
    return (this.next += padded(bytes)) - padded(bytes);
  }

  zeros(bytes: number): number {
    const start = this.reserve(bytes);
    this.kernel.clear(start, bytes);
    return start;
  }

  /** An array's address. It is copied only if it lies elsewhere, and only once. */
  place(array: ArrayBufferView): number {
    const { buffer, byteOffset, byteLength } = array;
    let start = buffer === this.buffer ? byteOffset : this.placed.get(array);
    if (start !== undefined) return start;
    this.placed.set(array, (start = this.reserve(byteLength)));
    copyInto(new Uint8Array(this.buffer, start, byteLength), 0, new Uint8Array(buffer, byteOffset, byteLength));
    return start;
  }
}
