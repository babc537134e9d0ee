/** Why a file was refused. The codes are stored, and shown in a file's record. */
export const REFUSAL_CODES = [
  'unknown-table',
  'unreadable',
  'bad-values',
  'over-limit',
  'other-table',
  'empty',
  'damaged',
  'changed',
  'crashed',
  'failed',
] as const;

export type RefusalCode = (typeof REFUSAL_CODES)[number];

/** A file that cannot be loaded. The message names the cause and what to change. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    message: string,
    readonly code: RefusalCode = 'unreadable',
    /** Quotes the file, so it is shown only to those who may see rows. */
    readonly example?: string,
  ) {
    super(message);
  }
}
