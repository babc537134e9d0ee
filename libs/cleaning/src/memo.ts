import { allocateCodes, type CodedVector, type Codes, gather, type Value } from '@vitalstream/columns';

/** Undefined is unusable. */
export type Parsed = Value | undefined;

/** A value, and its code in the last column that had it. */
interface Entry {
  value: Value;
  column: number;
  code: number;
}

/** For all memos together. */
const MAX_TEXTS = 100_000;

const memos = new Map<string, Memo>();
let remembered = 0;

/** A slice of a string keeps the whole alive, and a copy does not. */
export const copyOf = (text: string) => ` ${text}`.slice(1);

/** What the texts of one column were read as in earlier chunks, so that a known text costs one look-up. */
export class Memo {
  /** Null for a text that is unusable. */
  private readonly byText = new Map<string, Entry | null>();
  private readonly byValue = new Map<Value, Entry>();
  private columns = 0;

  static named(name: string): Memo {
    if (remembered > MAX_TEXTS) {
      memos.clear();
      remembered = 0;
    }
    let memo = memos.get(name);
    if (!memo) memos.set(name, (memo = new Memo()));
    return memo;
  }

  /** Reads a chunk's column, in which each row's code points into `texts`. `read` is asked for new texts only. */
  code(
    texts: readonly string[],
    codes: Codes,
    read: (code: number) => Parsed,
  ): { parsed: Parsed[]; vector: CodedVector } {
    const column = ++this.columns;
    const parsed: Parsed[] = [];
    const values: Value[] = [];
    const recoded = new Uint32Array(texts.length);
    for (let code = 0; code < texts.length; code++) {
      let known = this.byText.get(texts[code]);
      if (known === undefined) known = this.remember(texts[code], read(code));
      const entry = known ?? this.entryOf(null);
      if (entry.column !== column) {
        entry.column = column;
        entry.code = values.push(entry.value) - 1;
      }
      recoded[code] = entry.code;
      parsed.push(known?.value);
    }
    if (values.length === texts.length) return { parsed, vector: { values, codes } };
    return { parsed, vector: { values, codes: gather(recoded, codes, allocateCodes(values.length, codes.length)) } };
  }

  private remember(text: string, value: Parsed): Entry | null {
    const entry = value === undefined ? null : this.entryOf(value);
    this.byText.set(entry?.value === text ? entry.value : copyOf(text), entry);
    remembered++;
    return entry;
  }

  private entryOf(given: Value): Entry {
    let entry = this.byValue.get(given);
    if (!entry) {
      const value = typeof given === 'string' ? copyOf(given) : given;
      this.byValue.set(value, (entry = { value, column: 0, code: 0 }));
    }
    return entry;
  }
}
