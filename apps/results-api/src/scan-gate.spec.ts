import { once } from 'node:events';
import { ScanGate, TIME_LIMIT_MS } from './scan-gate';

afterEach(() => jest.useRealTimers());

it('stops a question that takes too long, and says how to narrow it', async () => {
  jest.useFakeTimers();
  const endless = (signal) => once(signal, 'abort').then(() => signal.throwIfAborted());
  const passing = new ScanGate().pass(new AbortController().signal, endless);
  jest.advanceTimersByTime(TIME_LIMIT_MS);
  await expect(passing).rejects.toThrow(/more than 120 seconds.*filter/);
});
