import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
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

const OPTIONAL_PEERS = Object.keys(manifest.peerDependenciesMeta);

/** Builds and packs the checkout into this folder, and gives the tarball's path. */
export function pack(folder: string): string {
  npm(ROOT, 'pack', '--pack-destination', folder);
  return join(folder, `keywise-${manifest.version}.tgz`);
}

/** Packages at the versions that the checkout has locked, or one of its workspaces. */
export function locked(names: string[], workspace = '.'): string[] {
  return names.map((name) => {
    const folders = [workspace, '.'].map((owner) => join(ROOT, owner, 'node_modules', name));
    return `${name}@${manifestOf(folders.find((folder) => existsSync(folder))!).version}`;
  });
}

/** What the program that uses every integration needs. */
export const FULL_SET = [...OPTIONAL_PEERS, '@nestjs/platform-express', '@types/node', 'temporal-polyfill'];

/** Makes a new project, and runs `npm install` in it with these arguments. npm adds the required peers. */
export function install(project: string, ...args: string[]): string {
  mkdirSync(project, { recursive: true });
  writeFileSync(join(project, 'package.json'), '{ "private": true }');
  npm(project, 'install', ...args);
  return project;
}
