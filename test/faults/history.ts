import type { Stock, Version } from './stock';

/** A file or a schema was given a version or, without one, deleted. */
export interface Change {
  file: string;
  version?: Version;
}

/** For each file, the place in the history of the last change that the product has called published. */
export type Floor = ReadonlyMap<string, number>;

/** The changes that were asked for, in order. It knows which states a response may show. */
export class History {
  readonly changes: Change[] = [];
  floor: Floor = new Map();
  private readonly versions: readonly Version[];

  constructor({ initial, changing }: Stock) {
    this.versions = [...initial, ...changing];
    for (const version of initial) this.confirm(this.begin({ file: version.file, version }));
    for (const file of new Set(changing.map((version) => version.file))) this.confirm(this.begin({ file }));
  }

  /** Call it before the product hears of the change. Returns the change's place. */
  begin(change: Change): number {
    return this.changes.push(change) - 1;
  }

  confirm(place: number): void {
    this.floor = new Map(this.floor).set(this.changes[place].file, place);
  }

  /** The places of the changes of a file, any one of which may be in force. */
  openPlaces(file: string, floor = this.floor, end = this.changes.length): number[] {
    const places: number[] = [];
    for (let place = floor.get(file); place < end; place++) if (this.changes[place].file === file) places.push(place);
    return places;
  }

  /**
   * Each set of whole versions that a data set may have held for a request that began at `floor` and ended when there
   * were `end` changes. A set is in the order of loading, after its schema.
   */
  statesOf(dataset: string, floor: Floor, end: number): Version[][] {
    const files = new Set(this.versions.filter(({ datasets }) => datasets.includes(dataset)).map(({ file }) => file));
    let states: number[][] = [[]];
    for (const file of files) {
      states = this.openPlaces(file, floor, end).flatMap((place) => states.map((state) => [...state, place]));
    }
    return states.map((places) => this.versionsAt(places));
  }

  /** What is loaded once every change is through. */
  finalState(): Version[] {
    return this.versionsAt([...this.floor.keys()].map((file) => this.openPlaces(file).at(-1)));
  }

  private versionsAt(places: number[]): Version[] {
    const versions = places.sort((a, b) => a - b).flatMap((place) => this.changes[place].version ?? []);
    return [...versions.filter(({ isSchema }) => isSchema), ...versions.filter(({ isSchema }) => !isSchema)];
  }
}
