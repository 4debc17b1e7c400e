import { Fault } from '../../support/fault';
import { TextType } from './text';

function checkChar(text: string): string {
  if (text.length === 1) return text;
  throw new Fault('invalid_value', `Expected one UTF-16 unit, found ${text.length}.`);
}

export const CHAR_TYPE = new TextType({
  kind: 'char',
  expected: 'one character',
  distinct: 'always',
  isPrimitive: true,
  shape: { length: 1 },
  fits: (value) => typeof value === 'string',
  format: checkChar,
  parse: checkChar,
});
