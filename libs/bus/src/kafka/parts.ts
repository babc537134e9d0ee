// A body that is too large for one record travels as several, under one key and so in one partition, in order. Each
// has the header `part`, "ID INDEX COUNT". Other records may come between them, and any of them may come twice.
import { randomUUID } from 'node:crypto';
import type { KafkaMessage, Message as KafkaRecord } from 'kafkajs';

/** The most that managed services take. */
export const MAX_RECORD_BYTES = 8 << 20;
/** Leaves room for the head. */
const PART_BYTES = MAX_RECORD_BYTES - (1 << 20);
/** A sender gives up on a part within 30 s, so a message that has paused for this long will not go on. */
const ABANDONED_MS = 120_000;

export function inParts(record: KafkaRecord & { value: Buffer | null }): KafkaRecord[] {
  const { value, headers } = record;
  if (!value || value.length <= PART_BYTES) return [record];
  const [id, count] = [randomUUID(), Math.ceil(value.length / PART_BYTES)];
  return Array.from({ length: count }, (_, index) => ({
    ...record,
    headers: { ...headers, part: `${id} ${index} ${count}` },
    value: value.subarray(index * PART_BYTES, (index + 1) * PART_BYTES),
  }));
}

/** Puts the messages of one partition together again. */
export class Parts {
  private readonly unfinished = new Map<string, KafkaMessage[]>();

  /** `discard` hears of each record that will be in no message. */
  constructor(private readonly discard: (record: KafkaMessage) => void) {}

  /** Takes the partition's next record. If that ends a message, returns all of the message's records. */
  add(record: KafkaMessage): KafkaMessage[] | undefined {
    this.discardAbandoned(Number(record.timestamp));
    if (record.headers?.part === undefined) return [record];
    const [id, index, count] = String(record.headers.part).split(' ');
    const parts = this.unfinished.get(id) ?? [];
    // It came before, or its message began before the committed offset and is done.
    if (Number(index) !== parts.length) return void this.discard(record);
    this.unfinished.set(id, parts);
    if (parts.push(record) < Number(count)) return undefined;
    this.unfinished.delete(id);
    return parts;
  }

  /** By the records' own times, which a slow consumer does not stretch. */
  private discardAbandoned(now: number): void {
    for (const [id, parts] of this.unfinished) {
      if (now - Number(parts.at(-1)!.timestamp) < ABANDONED_MS) continue;
      this.unfinished.delete(id);
      for (const part of parts) this.discard(part);
    }
  }
}
