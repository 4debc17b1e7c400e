import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { node } from '../package/support/command';
import { install, pack, ROOT } from '../package/support/install';
import { sharedPath } from './shared';

const MAIN = `
import { readFileSync, writeFileSync } from 'node:fs';
import { Serializer } from 'keywise';
import { Catalog, CatalogEvent } from './catalog.mjs';

const serializer = new Serializer({ unknownMembers: 'error' });
const catalog = serializer.fromJson(readFileSync(process.argv[2]), Catalog);
writeFileSync('written.json', serializer.toJsonBytes(catalog, { indent: 4 }));

const dictionaries = Object.values(catalog).filter((member) => member instanceof Map && member !== catalog.venueNames);
console.log(JSON.stringify({
  keyTypes: [...new Set(dictionaries.flatMap((map) => [...map.keys()].map((key) => typeof key)))],
  events: [...catalog.events].filter(([id, event]) => event instanceof CatalogEvent && event.id === id).length,
  area: catalog.areaNames.get(205705993),
}));
`;

const folder = mkdtempSync(join(tmpdir(), 'keywise-catalog-'));

afterAll(() => rmSync(folder, { recursive: true, force: true }));

test('the installed package reads citm_catalog.json into number-keyed Maps, and writes the same bytes', () => {
  const project = install(join(folder, 'project'), pack(folder));
  copyFileSync(join(ROOT, 'examples/catalog/catalog.ts'), join(project, 'catalog.mts'));
  writeFileSync(join(project, 'main.mjs'), MAIN);
  const flags = '--strict --experimentalDecorators --target es2022 --module nodenext'.split(' ');
  node(project, join(ROOT, 'node_modules/typescript/bin/tsc'), ...flags, 'catalog.mts');

  const original = sharedPath('data/citm_catalog.json');
  const seen = JSON.parse(node(project, 'main.mjs', original));
  expect(seen).toEqual({ keyTypes: ['number'], events: 184, area: 'Arrière-scène central' });

  // Line by line, so that a failure shows one line and not two files of 1.7 MB.
  const expected = readFileSync(original, 'utf8').split('\n');
  const written = readFileSync(join(project, 'written.json'), 'utf8').split('\n');
  expect(written.find((line, index) => line !== expected[index])).toBeUndefined();
  expect(written.length).toBe(expected.length);
}, 600_000);
