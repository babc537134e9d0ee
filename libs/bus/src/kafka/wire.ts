import type { KafkaMessage } from 'kafkajs';
import { compress, uncompress } from 'lz4-napi';
import { messageOf } from '@vitalstream/errors';
import { type Delivery, type Message, MESSAGE_FORMAT } from '../bus';

const MAX_BODY_BYTES = 64 << 20;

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

async function readBody(value: Buffer): Promise<Uint8Array> {
  const length = value.length >= 4 ? value.readUInt32LE() : Infinity;
  const body = length <= MAX_BODY_BYTES ? await uncompress(value).catch(() => undefined) : undefined;
  if (body?.length !== length) throw new Error('its body is not LZ4');
  // A copy, as the codec's own memory cannot be transferred to a worker.
  return new Uint8Array(body);
}

/** Takes the records of one message. */
export async function decode(parts: KafkaMessage[]): Promise<Delivery> {
  const [{ key: keyBytes, headers }] = parts;
  const value = parts.length > 1 ? Buffer.concat(parts.flatMap((part) => part.value ?? [])) : parts[0].value;
  const key = keyBytes?.toString() ?? '';
  try {
    return { key, head: readHead(headers ?? {}), body: value ? await readBody(value) : undefined };
  } catch (error) {
    return { key, head: null, body: value ? new Uint8Array(value) : undefined, unreadable: messageOf(error) };
  }
}
