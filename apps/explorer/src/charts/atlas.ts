import type * as Plot from '@observablehq/plot';
import type { Feature, Geometry } from 'geojson';
import { feature } from 'topojson-client';
import type { GeometryCollection, Topology } from 'topojson-specification';
import type { Chart } from './chart';
import type { Point } from './points';

export type Place = Feature<Geometry, { name: string }>;

export interface Atlas {
  places: Place[];
  projection: Plot.ProjectionName;
  /** Height over width. */
  aspect: number;
  placeOf(point: Pick<Point, 'x' | 'xLabel'>): Place | undefined;
}

function placesOf(topology: unknown, layer: string): Place[] {
  const typed = topology as Topology<Record<string, GeometryCollection<Place['properties']>>>;
  return feature(typed, typed.objects[layer]).features;
}

/** The states' postal codes, in the order of their FIPS numbers, which have gaps. */
const POSTAL_CODES = (
  '- AL AK - AZ AR CA - CO CT DE DC FL GA - HI ID IL IN IA KS KY LA ME MD MA MI MN MS MO ' +
  'MT NE NV NH NJ NM NY NC ND OH OK OR PA - RI SC SD TN TX UT VT VA - WA WV WI WY'
).split(' ');

/** Finds a place by any of its names and codes. A number is no code of one, as each publisher has its own. */
function finder(places: readonly Place[], namesOf: (id: string) => (string | undefined)[]): Atlas['placeOf'] {
  const byName = new Map(
    places.flatMap((place) =>
      [place.properties.name, ...namesOf(String(place.id))].map((name) => [name?.toLowerCase(), place] as const),
    ),
  );
  return ({ x, xLabel }) => byName.get(String(x).toLowerCase()) ?? byName.get(xLabel.toLowerCase());
}

async function world(): Promise<Atlas> {
  const [topology, codes, english] = await Promise.all([
    import('world-atlas/countries-110m.json'),
    import('i18n-iso-countries/codes.json'),
    import('i18n-iso-countries/langs/en.json'),
  ]);
  const places = placesOf(topology.default, 'countries').filter((place) => place.properties.name !== 'Antarctica');
  const names: Record<string, string | string[]> = english.default.countries;
  const byNumber = new Map(codes.default.map(([iso2, iso3, number]) => [number, [iso3, names[iso2]].flat()]));
  return { places, projection: 'equal-earth', aspect: 0.46, placeOf: finder(places, (id) => byNumber.get(id) ?? []) };
}

async function usStates(): Promise<Atlas> {
  const places = placesOf((await import('us-atlas/states-albers-10m.json')).default, 'states');
  // The atlas is projected already.
  return { places, projection: 'identity', aspect: 0.6, placeOf: finder(places, (id) => [POSTAL_CODES[Number(id)]]) };
}

/** Each atlas is a chunk of its own, fetched when a map first needs it. */
export const loadAtlas = (map: Chart['map']): Promise<Atlas> => (map === 'us-states' ? usStates() : world());
