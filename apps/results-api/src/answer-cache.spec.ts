import { AnswerCache } from './answer-cache';

const ANSWER = { body: Buffer.from('1'), type: 'text/plain', etag: '"1"' };

function askTwice() {
  const cache = new AnswerCache();
  const calls = [];
  const make = (signal) => new Promise((finish) => calls.push({ signal, finish }));
  const ask = (client = new AbortController()) => ({ client, answer: cache.answer('key', make, () => client.signal) });
  return { calls, ask, first: ask(), second: ask() };
}

it('computes once what many ask at once, and goes on while anyone waits', async () => {
  const { calls, first, second } = askTwice();
  first.client.abort();
  expect(calls.map(({ signal }) => signal.aborted)).toEqual([false]);
  calls[0].finish(ANSWER);
  expect(await second.answer).toBe(ANSWER);
});

it('stops when the last has left, and starts anew for the next', () => {
  const { calls, ask, first, second } = askTwice();
  first.client.abort();
  second.client.abort();
  ask();
  expect(calls.map(({ signal }) => signal.aborted)).toEqual([true, false]);
});
