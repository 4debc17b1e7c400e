// Reads two files into classes, changes one member of each, and shows the lines that differ.
// Usage: npm run start:formats
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Serializer, type Infer, type Type } from 'keywise';
import { FeatureCollection } from './geojson';
import { OpenApi, Response } from './openapi';

const serializer = new Serializer({ order: 'source', indent: 2 });

function edit<const T extends Type>(file: string, type: T, change: (document: Infer<T>) => void): void {
  const before = readFileSync(join(__dirname, file), 'utf8');
  const document = serializer.fromJson(before, type);
  change(document);
  const lines = before.split('\n');
  for (const [index, line] of serializer.toJson(document, { type }).split('\n').entries())
    if (line !== lines[index]) console.log(`${file}:${index + 1}\n- ${lines[index]?.trim()}\n+ ${line.trim()}`);
}

edit('coast.geojson', FeatureCollection, ({ features }) => {
  features.find(({ id }) => id === 7)?.properties?.set('name', 'New pier');
});

edit('tides.openapi.json', OpenApi, ({ paths }) => {
  const response = paths.get('/stations/{id}')?.operations.get('get')?.responses?.byStatus.get(404);
  if (response instanceof Response) response.description = 'No station has this id';
});
