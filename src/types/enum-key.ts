import { Name } from '../formats/name';
import type { EnumNames } from './scalars/enum-names';
import type { KeyCodec } from './type';

export function enumKey(names: EnumNames): KeyCodec {
  return {
    // Members are told apart when the names are built. A policy could still bring other numbers together.
    distinct: names.flags || names.keepsUnknown ? 'never' : 'always',
    names: new Map([...names.wire].map(([value, wire]) => [value, new Name(String(wire))])),
    format: (key) => String(names.format(key)),
    parse: (text) => names.parse(text),
  };
}
