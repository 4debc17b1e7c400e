import { fromBase64, toBase64 } from '../../support/text/base64';
import { isBytes } from '../../support/value-kind';
import type { TypeNode } from '../type';
import { TextType, type TextForm } from './text';

/** Bytes as Base64. `source` is Uint8Array or a subclass of it, such as Buffer. */
export function bytesType(source: Uint8ArrayConstructor): TypeNode<Uint8Array> {
  const form: TextForm<Uint8Array> = {
    kind: 'bytes',
    expected: 'Base64 text',
    expectedValue: 'a Uint8Array',
    distinct: 'never',
    isPrimitive: false,
    shape: {
      format: 'base64',
      native: 'bytes',
      pattern: '^(?:(?:[A-Za-z0-9+/]{4})*(?:[A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?)$',
    },
    fits: isBytes,
    format: toBase64,
    parse: (text) => (source === Uint8Array ? fromBase64(text) : source.from(fromBase64(text))),
  };
  return new TextType(form, source);
}
