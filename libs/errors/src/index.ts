export * from './refusal';

/** A server or a disk that is out of service. The same call may succeed later, so callers retry. */
export class Unavailable extends Error {
  override readonly name = 'Unavailable';
}

/** A request, flag or setting that cannot be honoured. The message names it and what is allowed. */
export class Invalid extends Error {
  override readonly name = 'Invalid';
}

export class NotFound extends Error {
  override readonly name = 'NotFound';
}

// Not `instanceof Error`: errors of Node's own modules come from another realm under jest.
export function messageOf(error: unknown): string {
  return typeof error === 'object' && error !== null && 'message' in error ? String(error.message) : String(error);
}

/** The `code` of a system or driver error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined;
}
