import { join } from 'node:path';
import { ROOT } from './install';

export const TOOLCHAINS = join(ROOT, 'test/package');
export const FIXTURES = join(TOOLCHAINS, 'fixtures');

/** A file of a toolchain that only these tests install. */
export function tool(path: string): string {
  return join(TOOLCHAINS, 'node_modules', path);
}

/** A file of a tool that the checkout itself is built with. */
export function ownTool(path: string): string {
  return join(ROOT, 'node_modules', path);
}

/** A path in the run's temporary folder, which is outside the checkout. */
export function scratch(...path: string[]): string {
  return join(process.env.KEYWISE_SCRATCH!, ...path);
}

export const tarball = (): string => process.env.KEYWISE_TARBALL!;

/** The project that installed the tarball alone, and so has only the required peers. */
export const bareProject = (): string => scratch('bare');

/** The project that also has every optional peer. */
export const fullProject = (): string => scratch('full');
