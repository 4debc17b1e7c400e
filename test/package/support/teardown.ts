import { rmSync } from 'node:fs';
import { scratch } from './places';

export default function teardown(): void {
  rmSync(scratch(), { recursive: true, force: true });
}
