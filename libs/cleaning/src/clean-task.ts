import { encodeFrame } from '@vitalstream/columns';
import type { Catalogue } from '@vitalstream/declarations';
import type { Reading } from '@vitalstream/formats';
import type { Task } from '@vitalstream/workers';
import { cleanChunk } from './clean-chunk';
import type { Tally } from './tally';

export const clean: Task<
  { reading: Reading; bytes: Uint8Array },
  { batch: Uint8Array; tally: Tally; rejects?: Uint8Array },
  Catalogue
> = {
  name: 'clean',
  run({ reading, bytes }, catalogue) {
    const { frame, tally, rejects } = cleanChunk(catalogue, reading, bytes);
    return {
      batch: encodeFrame(frame),
      tally,
      rejects: rejects.length > 0 ? Buffer.from(JSON.stringify(rejects)) : undefined,
    };
  },
  moves: ({ batch, rejects }) => [batch, rejects],
};
