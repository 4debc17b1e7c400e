// GeoJSON (RFC 7946) as classes. Members that the format does not define are kept as extension data.
import { JsonExtensionData, JsonProperty, JsonSubTypes, JsonType, t, type Infer } from 'keywise';

/** Longitude, latitude, and perhaps an altitude. */
const POSITION = t.tuple(Number, Number, t.rest(Number));
export type Position = Infer<typeof POSITION>;

export abstract class GeoObject {
  @JsonType([Number]) bbox?: number[];
  @JsonExtensionData() foreign = new Map<string, unknown>();
}

@JsonSubTypes({
  discriminator: 'type',
  types: () => ({ Point, MultiPoint, LineString, MultiLineString, Polygon, MultiPolygon, GeometryCollection }),
})
export abstract class Geometry extends GeoObject {}

export class Point extends Geometry {
  @JsonType(t.union(POSITION, t.tuple())) coordinates: Position | [] = [];
}

export class MultiPoint extends Geometry {
  @JsonType([POSITION]) coordinates: Position[] = [];
}

export class LineString extends Geometry {
  @JsonType([POSITION]) coordinates: Position[] = [];
}

export class MultiLineString extends Geometry {
  @JsonType([[POSITION]]) coordinates: Position[][] = [];
}

export class Polygon extends Geometry {
  @JsonType([[POSITION]]) coordinates: Position[][] = [];
}

export class MultiPolygon extends Geometry {
  @JsonType([[[POSITION]]]) coordinates: Position[][][] = [];
}

export class GeometryCollection extends Geometry {
  @JsonType([Geometry]) geometries: Geometry[] = [];
}

export class Feature extends GeoObject {
  @JsonProperty({ required: true }) @JsonType(t.literal('Feature')) type = 'Feature' as const;
  @JsonProperty({ nullable: false }) @JsonType(t.union(String, Number, BigInt)) id?: string | number | bigint;
  @JsonProperty({ required: true, nullable: true }) @JsonType(Geometry) geometry: Geometry | null = null;
  @JsonType(t.map(String, t.json)) properties: Map<string, unknown> | null = null;
}

export class FeatureCollection extends GeoObject {
  @JsonProperty({ required: true }) @JsonType(t.literal('FeatureCollection')) type = 'FeatureCollection' as const;
  @JsonProperty({ required: true }) @JsonType([Feature]) features: Feature[] = [];
}

/** A whole file. */
export const GEOJSON = t.union(FeatureCollection, Feature, Geometry);
