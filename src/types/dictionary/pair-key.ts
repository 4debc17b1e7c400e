import type { Session } from '../../session/session';
import { limitFault } from '../../support/limits';
import { isBytes, isMap, isSet } from '../../support/value-kind';
import { isArray, isObject } from '../../support/values';
import type { Codec } from '../type';

/**
 * Holds a key that is written as a value to `maxKeyLength`, like a key that is a name. V8 hashes a string of more than
 * 16,383 units by its length alone, and `$ref` lets a few bytes stand for a key that takes hours to compare.
 */
export function pairKeyCodec(codec: Codec): Codec {
  return {
    write(key, out): void {
      codec.write(checkedKey(key, out), out);
    },
    read: (input) => checkedKey(codec.read(input), input),
  };
}

export function checkedKey(key: unknown, { settings: { limits, references } }: Session): unknown {
  if ((typeof key === 'string' || references === 'preserve') && roomAfter(key, limits.maxKeyLength, []) < 0)
    throw limitFault('maxKeyLength', limits);
  return key;
}

/** Takes from `room` the least that the value would need as text without references. It stops once none is left. */
function roomAfter(value: unknown, room: number, open: object[]): number {
  if (typeof value === 'string' || isBytes(value)) return room - value.length;
  if (!isObject(value) || ('hashCode' in value && typeof value.hashCode === 'function') || open.includes(value))
    return room;
  open.push(value);
  for (const part of isArray(value) || isMap(value) || isSet(value) ? value : Object.entries(value).flat()) {
    if ((room = roomAfter(part, room - 1, open)) < 0) break;
  }
  open.pop();
  return room;
}
