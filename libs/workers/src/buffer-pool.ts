const MAX_IDLE_BYTES = 48 << 20;

/** Chunks' memory, shared with the worker threads and used again: fresh memory would cost a page fault every 4 KB. */
export class BufferPool {
  private readonly idle: SharedArrayBuffer[] = [];

  /** At least so many bytes. */
  readonly allocate = (bytes: number): Uint8Array => {
    const at = this.idle.findLastIndex(({ byteLength }) => byteLength >= bytes);
    return new Uint8Array(at < 0 ? new SharedArrayBuffer(bytes) : this.idle.splice(at, 1)[0]);
  };

  release({ buffer }: Uint8Array): void {
    if (buffer instanceof SharedArrayBuffer) this.idle.push(buffer);
    while (this.idle.reduce((bytes, { byteLength }) => bytes + byteLength, 0) > MAX_IDLE_BYTES) this.idle.shift();
  }
}
