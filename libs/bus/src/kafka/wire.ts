import type { KafkaMessage } from 'kafkajs';
import { compress, uncompress } from 'lz4-napi';
import { copyInto } from '@vitalstream/columns';
import { messageOf } from '@vitalstream/errors';
import type { BufferPool } from '@vitalstream/workers';
import { type Delivery, type Message, MESSAGE_FORMAT } from '../bus';

const MAX_BODY_BYTES = 64 << 20;
/** Buffers come in few sizes, so that they fit again. */
const POOL_STEP_BYTES = 1 << 20;

/** The format and the head are headers. The value is the body's length (32 bits, little-endian) and one LZ4 block. */
export async function encode({ key, head, body }: Message) {
  if (body && body.length > MAX_BODY_BYTES)
    throw new RangeError(`A body of ${body.length} bytes is too large to send.`);
  return {
    key,
    headers: { format: String(MESSAGE_FORMAT), head: JSON.stringify(head ?? null) },
    value: body ? await compress(body) : null,
  };
}

function readHead({ format, head }: NonNullable<KafkaMessage['headers']>): unknown {
  if (!/^[1-9]\d{0,8}$/.test(String(format))) throw new Error('it has no format header');
  if (Number(String(format)) > MESSAGE_FORMAT) {
    throw new Error(`its format is ${format}, and this version reads up to ${MESSAGE_FORMAT}`);
  }
  try {
    return JSON.parse(String(head));
  } catch {
    throw new Error('its head is not JSON');
  }
}

async function readBody(value: Buffer, pool: BufferPool): Promise<Uint8Array> {
  const length = value.length >= 4 ? value.readUInt32LE() : Infinity;
  const body = length <= MAX_BODY_BYTES ? await uncompress(value).catch(() => undefined) : undefined;
  if (body?.length !== length) throw new Error('its body is not LZ4');
  if (length < POOL_STEP_BYTES) return new Uint8Array(body);
  // In shared memory, a worker reads it where it is. Sending it would copy it twice.
  const shared = pool.allocate(Math.ceil(length / POOL_STEP_BYTES) * POOL_STEP_BYTES).subarray(0, length);
  copyInto(shared, 0, body);
  return shared;
}

/** Takes the records of one message. Its body may be from the pool. */
export async function decode(parts: KafkaMessage[], pool: BufferPool): Promise<Delivery> {
  const [{ key: keyBytes, headers }] = parts;
  const value = parts.length > 1 ? Buffer.concat(parts.flatMap((part) => part.value ?? [])) : parts[0].value;
  const key = keyBytes?.toString() ?? '';
  try {
    return { key, head: readHead(headers ?? {}), body: value ? await readBody(value, pool) : undefined };
  } catch (error) {
    return { key, head: null, body: value ? new Uint8Array(value) : undefined, unreadable: messageOf(error) };
  }
}
