import type { Output } from '../../session/output';
import { callbackFailure, Fault } from '../../support/fault';
import { describeValue } from '../../support/wording';
import { ANY_SHAPE, type KeyCodec } from '../type';
import type { Conversion } from './conversion';

/** By a converter's `writeKey` and `readKey`. */
export function converterKey(conversion: Conversion): KeyCodec {
  return {
    distinct: 'never',
    opaque: true,
    format(key: unknown, out: Output): string {
      const text = conversion.run('writeKey', key, out);
      if (typeof text === 'string') return text;
      throw callbackFailure(`The converter's writeKey function returned ${describeValue(text)}, not a string.`);
    },
    parse: (text, input) => checkKey(conversion.run('readKey', text, input)),
    shape: () => ANY_SHAPE,
  };
}

/** By a converter's value form, and the key form of the type that stands in. */
export function viaKey(conversion: Conversion, via: KeyCodec): KeyCodec {
  return {
    distinct: 'never',
    opaque: true,
    format: (key, out) => via.format(conversion.run('write', key, out), out),
    parse: (text, input) => checkKey(conversion.run('read', via.parse(text, input), input)),
    shape: () => via.shape(),
  };
}

/** A look-up that finds nothing must not make an entry under `undefined`. */
function checkKey(key: unknown): unknown {
  if (key === undefined)
    throw new Fault('invalid_value', 'The converter returned undefined for it.').toClient('There is no such key.');
  return key;
}
