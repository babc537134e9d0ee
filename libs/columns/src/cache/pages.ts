export const PAGE_BYTES = 1 << 16;

/** A run of pages, in bytes. */
export interface Extent {
  start: number;
  bytes: number;
}

/** Which pages of a memory are taken. The lowest free ones go first, so that the others are never touched. */
export class Pages {
  private readonly taken: Uint8Array;

  constructor(bytes: number) {
    this.taken = new Uint8Array(Math.floor(bytes / PAGE_BYTES));
  }

  get bytes(): number {
    return this.taken.length * PAGE_BYTES;
  }

  take(bytes: number): Extent | undefined {
    const { taken } = this;
    const wanted = Math.ceil(bytes / PAGE_BYTES);
    for (let first = taken.indexOf(0); first >= 0 && first + wanted <= taken.length;) {
      const lastTaken = taken.subarray(first, first + wanted).lastIndexOf(1);
      if (lastTaken < 0) {
        taken.fill(1, first, first + wanted);
        return { start: first * PAGE_BYTES, bytes: wanted * PAGE_BYTES };
      }
      first = taken.indexOf(0, first + lastTaken);
    }
    return undefined;
  }

  free({ start, bytes }: Extent): void {
    this.taken.fill(0, start / PAGE_BYTES, (start + bytes) / PAGE_BYTES);
  }
}
