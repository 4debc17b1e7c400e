import { mkdtempSync, realpathSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { npm } from './command';
import { FULL_SET, install, locked, pack } from './install';
import { bareProject, fullProject, scratch, tarball, TOOLCHAINS } from './places';

/** Installs the toolchains, packs the checkout, and installs the tarball in two new projects. */
export default function setup(): void {
  // This follows the lock file as `npm ci` does, but keeps what is already there.
  npm(TOOLCHAINS, 'install', '--no-save');
  process.env.KEYWISE_SCRATCH = realpathSync(mkdtempSync(join(tmpdir(), 'keywise-package-')));
  process.env.KEYWISE_TARBALL = pack(scratch());
  install(bareProject(), tarball());
  install(fullProject(), tarball(), ...locked(FULL_SET));
}
