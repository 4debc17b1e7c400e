import type { ValidatorOptions } from 'class-validator';
import { cached, type Serializer } from '../../internal';

const strict = new WeakMap<Serializer, Serializer>();

/** The serializer to read with before validating. Reading drops unknown members, so only it can forbid them. */
export function readerFor(serializer: Serializer, { whitelist, forbidNonWhitelisted }: ValidatorOptions): Serializer {
  if (!whitelist || !forbidNonWhitelisted) return serializer;
  return cached(strict, serializer, () => serializer.with({ unknownMembers: 'error' }));
}
