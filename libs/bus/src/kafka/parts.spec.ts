import { inParts, MAX_RECORD_BYTES, Parts } from './parts';

const record = (part, seconds = 0) => ({ headers: part ? { part } : {}, timestamp: `${seconds * 1000}` });

function read(...records) {
  const discarded = [];
  const parts = new Parts(({ headers }) => discarded.push(headers.part));
  const messages = records.map((one) => parts.add(one)?.map(({ headers }) => headers.part ?? 'whole')).filter(Boolean);
  return { messages, discarded };
}

test('only a large value is cut, into records under the cap', () => {
  const small = { key: 'k', value: Buffer.alloc(1 << 20) };
  expect(inParts(small)[0]).toBe(small);
  const sizes = inParts({ key: 'k', value: Buffer.alloc(20 << 20) }).map(({ value }) => value.length);
  expect([sizes.reduce((a, b) => a + b), Math.max(...sizes) < MAX_RECORD_BYTES]).toEqual([20 << 20, true]);
});

test('messages come together among other records and repeats', () => {
  const parts = ['a 0 2', 'b 0 2', undefined, 'a 0 2', 'b 1 2', 'a 1 2', 'a 1 2'];
  expect(read(...parts.map((part) => record(part)))).toEqual({
    messages: [['whole'], ['b 0 2', 'b 1 2'], ['a 0 2', 'a 1 2']],
    discarded: ['a 0 2', 'a 1 2'],
  });
});

test('a message whose sender died is let go, but not one that is only slow', () => {
  expect(read(record('a 0 2'), record('b 0 3'), record('b 1 3', 100), record('b 2 3', 200))).toEqual({
    messages: [['b 0 3', 'b 1 3', 'b 2 3']],
    discarded: ['a 0 2'],
  });
});
