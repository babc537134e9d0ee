import { Refusal } from '@vitalstream/errors';
import type { ByteSource } from '@vitalstream/scanner';
import type { Found } from './found';

/** Further walks through the same file, which let a member be read again without being held. */
export class Scouts {
  private readonly scouts: { walk: AsyncGenerator<Found>; passed: number }[] = [];

  constructor(private readonly startWalk: () => AsyncGenerator<Found>) {}

  /** The body of the find at `place`, counted from 1, from its start. */
  async bodyAt(place: number): Promise<ByteSource> {
    let scout = this.scouts.find(({ passed }) => passed < place);
    if (!scout) this.scouts.push((scout = { walk: this.startWalk(), passed: 0 }));
    let found: Found | undefined;
    for (; scout.passed < place; scout.passed++) found = (await scout.walk.next()).value;
    if (!found || 'why' in found) throw new Refusal('The file changed while it was read. Drop it again.', 'changed');
    return found.body;
  }

  async close(): Promise<void> {
    for (const { walk } of this.scouts) await walk.return(undefined);
  }
}
