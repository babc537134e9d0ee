/** To or from shared memory, `fill` is a plain memcpy, and takes a third of the time of `copy` or `set`. */
export function copyInto(target: Uint8Array, at: number, bytes: Uint8Array): void {
  if (bytes.length > 0) Buffer.from(target.buffer, target.byteOffset + at, bytes.length).fill(bytes);
}
