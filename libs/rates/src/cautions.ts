/** A caution that names some things, such as the years that lack a population. */
export type Naming = (things: string) => string;

const MOST_NAMED = 6;

function listed(things: readonly string[]): string {
  const more = things.length - MOST_NAMED;
  return things.slice(0, MOST_NAMED).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** What the groups of an answer have to say, each thing once. None holds a number of deaths, which may be suppressed. */
export class Cautions {
  private readonly said = new Map<string | Naming, Set<string>>();

  /** Returns nothing, so that a measure that is withheld can return its reason. */
  add(caution: string): undefined;
  add(caution: Naming, thing: string): undefined;
  add(caution: string | Naming, thing = ''): undefined {
    this.said.set(caution, (this.said.get(caution) ?? new Set<string>()).add(thing));
  }

  /** Sorted, as the groups come in an order that depends on how their rows happen to be stored. */
  all(): string[] {
    const inOrder = (a: string, b: string) => parseFloat(a) - parseFloat(b) || (a < b ? -1 : 1);
    return [...this.said]
      .map(([caution, things]) => (typeof caution === 'string' ? caution : caution(listed([...things].sort(inOrder)))))
      .sort();
  }
}
