import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { npm } from './command';

export const ROOT = join(__dirname, '../../..');

function manifestOf(folder: string) {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

export const manifest = manifestOf(ROOT);

/** `keywise`, `keywise/bson` and so on. */
export const ENTRY_POINTS = Object.keys(manifest.exports)
  .filter((path) => path !== './package.json')
  .map((path) => `keywise${path.slice(1)}`);

export const OPTIONAL_PEERS = Object.keys(manifest.peerDependenciesMeta);

/** Builds and packs the checkout into this folder, and gives the tarball's path. */
export function pack(folder: string): string {
  npm(ROOT, 'pack', '--pack-destination', folder);
  return join(folder, `keywise-${manifest.version}.tgz`);
}

/** A package at the version that the checkout has locked. */
export function locked(name: string): string {
  return `${name}@${manifestOf(join(ROOT, 'node_modules', name)).version}`;
}

/** Makes a new project, and runs `npm install` in it with these arguments. npm adds the required peers. */
export function install(project: string, ...args: string[]): string {
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  npm(project, 'install', ...args);
  return project;
}
