import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Serializer, type Type } from 'keywise';
import { toJsonSchema } from 'keywise/schema';
import { FeatureCollection, GEOJSON, GeometryCollection, Point } from '../examples/formats/geojson';
import { OpenApi, Parameter, Reference, Response, Schema } from '../examples/formats/openapi';
import { complaints } from './integrations/schema/ajv';
import { places, readFailure } from './support';

const serializer = new Serializer({ order: 'source', indent: 2 });
const [coast, tides] = ['coast.geojson', 'tides.openapi.json'].map((name) =>
  readFileSync(join(__dirname, '../examples/formats', name), 'utf8').trimEnd(),
);

describe.each<[string, string, Type]>([
  ['GeoJSON', coast, GEOJSON],
  ['OpenAPI', tides, OpenApi],
])('%s', (_, json, type) => {
  it('is written back as it came', () => {
    expect(serializer.toJson(serializer.fromJson(json, type), { type })).toBe(json);
  });

  it('fits the schema of its classes', () => {
    expect(complaints(toJsonSchema(serializer, type, { direction: 'input' }))(JSON.parse(json))).toEqual([]);
  });
});

it('reads GeoJSON into classes, and changes one line for one edit', () => {
  const collection = serializer.fromJson(coast, FeatureCollection);
  const [pier, dunes, unplaced] = collection.features;
  expect([pier.id, dunes.id, unplaced.geometry]).toEqual([7, 'dunes', null]);
  expect(dunes.geometry).toBeInstanceOf(GeometryCollection);
  (pier.geometry as Point).coordinates[2] = 3;
  expect(serializer.toJson(collection)).toBe(coast.replace('2.5', '3'));
  expect(serializer.fromJson('{"coordinates":[],"type":"Point"}', GEOJSON)).toBeInstanceOf(Point);
});

it("reads OpenAPI's paths and responses into classes, and changes one line for one edit", () => {
  const document = serializer.fromJson(tides, OpenApi);
  const { parameters, operations } = document.paths.get('/stations/{id}')!;
  expect(parameters.map((one) => one.constructor)).toEqual([Parameter, Reference]);
  const { byStatus, others } = operations.get('get')!.responses!;
  expect([...byStatus.keys(), ...others.keys()]).toEqual(['default', 404, 200, '5XX', 'x-cached']);
  expect(byStatus.get('default')).toBeInstanceOf(Reference);
  const found = byStatus.get(200) as Response;
  expect(found.content?.get('application/json')?.schema).toBeInstanceOf(Schema);
  found.description = 'Found';
  expect(serializer.toJson(document)).toBe(tides.replace('The station', 'Found'));
});

it('refuses a style that does not go with its location', () => {
  const error = readFailure('{"style":"form","name":"id","in":"path"}', Parameter);
  expect(places(error)).toEqual(['invalid_value $.style']);
});
