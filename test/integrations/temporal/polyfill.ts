import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';
import type * as polyfill from 'temporal-polyfill';

// The package's modules are ES only, which these tests cannot require. Its script for browsers runs anywhere.
const script = readFileSync(join(__dirname, '../../../node_modules/temporal-polyfill/global.js'), 'utf8');

export const Temporal: typeof polyfill.Temporal = runInNewContext(`delete globalThis.Temporal; ${script}; Temporal`);
