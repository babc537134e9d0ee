import { type Field, readRecords } from '@vitalstream/scanner';
import { cleanText, counted } from '@vitalstream/values';
import type { FoundTable } from './found';

/** Several times the largest file of the WHO Mortality Database. Later rows are only compared with these. */
const MAX_ROWS = 4_000_000;
const MAX_GROUPS = 200_000;

/** Looks for rows that come twice in a file whose layout has a `rowKey`. Its table has no key, so both would count. */
export class RepeatsSurvey {
  private readonly key: readonly string[];
  /** A number for each text, which takes far less memory than a text for each row. */
  private readonly ids = new Map<string, number>();
  /** For the texts of all but the key's last field, those of the last. */
  private readonly seen = new Map<string, Set<number>>();
  private rows = 0;
  private repeats = 0;
  private example = '';

  constructor(private readonly found: FoundTable) {
    const { reshape, rowKey = [] } = found.layout;
    this.key = reshape ? [] : rowKey.filter((name) => Object.hasOwn(found.fields, name));
  }

  get needsAll(): boolean {
    return this.key.length > 0;
  }

  add(bytes: Uint8Array): void {
    if (!this.needsAll) return;
    const { layout, fields: places, dialect } = this.found;
    const deciding = layout.scope?.from ?? [];
    const names = [...new Set([...this.key, ...deciding])].filter((name) => Object.hasOwn(places, name));
    const { length, fields } = readRecords(
      bytes,
      dialect,
      names.map((name) => places[name]),
    );
    const cleaned = fields.map((field): Field => ({ ...field, texts: field.texts.map(cleanText) }));
    const [ofKey, ofScope] = [this.key, deciding].map((some) => some.map((name) => cleaned[names.indexOf(name)]));
    for (let row = 0; row < length; row++) {
      const textIn = (field?: Field) => field?.texts[field.codes[row]] ?? '';
      const texts = ofKey.map(textIn);
      if (texts.some(Boolean) && !layout.scope?.whySkipped?.(ofScope.map(textIn))) this.addRow(texts);
    }
  }

  /** How many rows are repeated, and the first of them. */
  get finding(): { text: string; example: string } | undefined {
    if (this.repeats === 0) return undefined;
    const text = `It has ${counted(this.repeats, 'row')} with the same ${this.key.slice(0, 10).join(', ')} as an earlier row.`;
    return { text, example: `For example: ${this.example.slice(0, 200)}.` };
  }

  private addRow(texts: readonly string[]): void {
    const group = texts.slice(0, -1).join('\n');
    const last = texts[texts.length - 1];
    if (this.seen.get(group)?.has(this.ids.get(last) ?? -1)) {
      if (this.repeats++ === 0) this.example = texts.join(', ');
    } else if (this.rows++ < MAX_ROWS && this.seen.size < MAX_GROUPS) {
      const id = this.ids.get(last) ?? this.ids.size;
      this.ids.set(last, id);
      this.seen.set(group, (this.seen.get(group) ?? new Set<number>()).add(id));
    }
  }
}
