import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { Unavailable } from '@vitalstream/errors';
import type { Store } from './store';

const digest = (value) => createHash('sha256').update(value).digest('hex');
const keysOf = (entries) => entries.map(({ key }) => key);
// In the order of their UTF-8 bytes, which is neither a locale's nor JavaScript's.
const AWKWARD_KEYS = ["'; DROP TABLE blobs; --", '10', '9', 'Z', '__proto__', 'a', 'a/b', 'é', '\uff5e', '😀'];

/** What every store must do. */
export function storeContract(open: () => Promise<Store>) {
  describe('the store contract', () => {
    let store: Store;
    let partition: string;
    beforeAll(async () => void (store = await open()));
    afterAll(() => store.close());
    beforeEach(() => void (partition = `files/${randomUUID()}`));

    const asText = [(text) => text, (value) => value];
    const asBytes = [(text) => Buffer.from(text), (value) => value && Buffer.from(value).toString()];

    describe.each([
      ['documents', ...asText],
      ['results', ...asText],
      ['blobs', ...asBytes],
    ])('%s', (name, toValue, toText) => {
      const put = (pairs, to = partition) =>
        store[name].put(pairs.map(([key, text]) => ({ partition: to, key, value: toValue(text) })));
      const get = async (key, from = partition) => toText(await store[name].get(from, key));

      it('gives back what was put, an empty value included', async () => {
        await put([]);
        await put(Object.entries({ a: 'Zoë \0 😀', empty: '' }));
        await put([['a', 'Zoë \0 😀']]);
        expect([await get('a'), await get('empty'), await get('other')]).toEqual(['Zoë \0 😀', '', undefined]);
        expect(keysOf(await store[name].list(partition))).toEqual(['a', 'empty']);
      });

      it('lists by the bytes of the keys', async () => {
        await put(AWKWARD_KEYS.toReversed().map((key) => [key, key]));
        const listed = await store[name].list(partition);
        expect(listed.map(({ key, value }) => [key, toText(value)])).toEqual(AWKWARD_KEYS.map((key) => [key, key]));
      });

      it('lists several partitions at once', async () => {
        const partitions = ['first', 'empty', 'second', 'other'].map((end) => `${partition}/${end}`);
        const keys = Array.from({ length: 70 }, (_, at) => `key ${at}`);
        for (const at of [0, 2, 3])
          await store[name].put(
            keys.map((key) => ({ partition: partitions[at], key, value: toValue(`${at} ${key}`) })),
          );
        const listed = await store[name].listAll(partitions.slice(0, 3));
        expect(listed.map(({ value }) => toText(value)).sort()).toEqual(
          [0, 2].flatMap((at) => keys.map((key) => `${at} ${key}`)).sort(),
        );
      });

      it('lists a long partition whole', async () => {
        const keys = Array.from({ length: 700 }, (_, n) => String(n).padStart(3, '0'));
        await put(keys.map((key) => [key, key]));
        expect(keysOf(await store[name].list(partition))).toEqual(keys);
      });

      it('removes an entry or a partition, and nothing else', async () => {
        const other = `${partition}/other`;
        await store[name].put(
          [partition, other].flatMap((to) => ['a', 'ab'].map((key) => ({ partition: to, key, value: toValue(to) }))),
        );
        await store[name].remove(partition, 'a');
        await store[name].remove(partition, 'absent');
        expect(keysOf(await store[name].list(partition))).toEqual(['ab']);

        await store[name].remove(partition);
        expect([await store[name].list(partition), await get('a', other)]).toEqual([[], other]);
        await put([['a', 'again']]);
        expect(await get('a')).toBe('again');
      });

      it('keeps a value larger than a request, cut in the middle of characters', async () => {
        const large = `x${'😀'.repeat(4_500_000)}`;
        await put(Object.entries({ a: 'before', large, z: 'after' }));
        const listed = await store[name].list(partition);
        expect(listed.map(({ value }) => digest(value))).toEqual(['before', large, 'after'].map(digest));
        expect(digest(await get('large'))).toBe(digest(large));

        await put([['large', 'small']]);
        expect(await get('large')).toBe('small');
      });
    });

    it('keeps its four kinds apart', async () => {
      await store.documents.put([{ partition, key: 'k', value: 'document' }]);
      const others = [store.results, store.blobs, store.registers].map((kind) => kind.get(partition, 'k'));
      expect(await Promise.all(others)).toEqual([undefined, undefined, undefined]);
    });

    it('takes a view of shared memory, and gives aligned bytes', async () => {
      const bytes = randomBytes(1001);
      const value = new Uint8Array(new SharedArrayBuffer(2000), 3, bytes.length);
      value.set(bytes);
      await store.blobs.put([{ partition, key: 'k', value }]);
      value.fill(0);
      const read = await store.blobs.get(partition, 'k');
      expect([digest(read), read.byteOffset % 8]).toEqual([digest(bytes), 0]);
    });

    describe('registers', () => {
      const swap = (expected, next, key = 'k') => store.registers.swap(partition, key, expected, next);
      const get = () => store.registers.get(partition, 'k');

      it.each([undefined, '', 'a'].flatMap((held) => [undefined, '', 'a', 'b'].map((next) => [held, next])))(
        'swap %p for %p only when it is expected',
        async (held, next) => {
          expect(await swap(undefined, held)).toBe(true);
          for (const wrong of [undefined, '', 'a', 'A'].filter((value) => value !== held)) {
            expect([await swap(wrong, next), await get()]).toEqual([false, held]);
          }
          expect([await swap(held, next), await get()]).toEqual([true, next]);
          expect(await store.registers.list(partition)).toEqual(next === undefined ? [] : [{ key: 'k', value: next }]);
        },
      );

      it('are listed by the bytes of their keys', async () => {
        for (const key of AWKWARD_KEYS.toReversed()) await swap(undefined, key, key);
        expect(await store.registers.list(partition)).toEqual(AWKWARD_KEYS.map((key) => ({ key, value: key })));
      });

      it('lose no change among racing writers', async () => {
        await swap(undefined, '');
        const append = async (letter) => {
          // Contention may leave a swap's outcome unknown, so the value itself says when to stop.
          for (let held = await get(); !held.includes(letter); held = await get()) {
            const swapped = await swap(held, held + letter).catch((error) => expect(error).toBeInstanceOf(Unavailable));
            if (swapped !== undefined) expect((await get()).includes(letter)).toBe(swapped);
          }
        };
        await Promise.all([...'abcdef'].map(append));
        expect([...(await get())].sort().join('')).toBe('abcdef');
      });
    });

    it('is available until it is closed', async () => {
      await store.check();
      await store.close();
      await expect(store.check()).rejects.toThrow(Unavailable);
      await expect(store.documents.get(partition, 'k')).rejects.toThrow(Unavailable);
      store = await open();
    });
  });
}
