import { Fault } from '../../support/fault';
import { isUrl } from '../../support/value-kind';
import type { Class } from '../../support/values';
import { asSubclass } from '../built-in-subclass';
import type { TypeNode } from '../type';
import { TextType, type TextForm } from './text';

function parseUrl(text: string): URL {
  try {
    return new URL(text);
  } catch {
    throw new Fault('invalid_value', 'Expected an absolute URL, found other text.');
  }
}

/** `source` is URL or a subclass of it. */
export function urlType(source: Class): TypeNode<URL> {
  const form: TextForm<URL> = {
    kind: 'url',
    expected: 'a URL',
    distinct: 'never',
    isPrimitive: false,
    // Not the format `uri`, which refuses what a `URL` leaves as it is, such as the brackets in `?ids[]=1`.
    shape: { pattern: '^[A-Za-z][A-Za-z0-9+.-]*:' },
    fits: isUrl,
    format: (url) => url.href,
    parse: (text) => asSubclass(source, parseUrl(text), (url) => url.href),
  };
  return new TextType(form, source);
}
