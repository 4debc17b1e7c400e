import {
  decodeDocument,
  getOwn,
  isArray,
  isLeftOut,
  isObject,
  isPlainObject,
  JsonReader,
  Token,
  type Limits,
  type Properties,
} from '../../../internal';
import { isJsonOf } from './same-json';

/** A part of the request as it was sent: the text of a scalar, or a container. */
type Sent = string | { readonly items: Sent[] } | { readonly members: (readonly [name: string, value: Sent])[] };

/**
 * The JSON to read for a value of the parsed body, which guards and middleware may have changed. That is the request's
 * own text where nothing has changed, and else the changed value with the digits, order and duplicates of whatever is
 * left of that text. Nothing if the value no longer has a form in JSON. `name` is the member that the value is.
 */
export function currentJson(
  bytes: Uint8Array,
  value: unknown,
  name: string | undefined,
  limits: Limits,
): string | Uint8Array | undefined {
  try {
    if (name === undefined && isJsonOf(bytes, value)) return bytes;
    const { text: decoded, fault } = decodeDocument(bytes, limits);
    if (fault && fault.code !== 'encoding') return bytes;
    // The platform puts U+FFFD for what it cannot decode, and reading the bytes reports that.
    if (fault && JSON.stringify(value).includes('\uFFFD')) return bytes;
    // Otherwise a parser has known the character set. The strings come from its value, and any set will do for the rest.
    const text = fault ? Buffer.from(bytes).toString('latin1') : decoded;
    if (name === undefined && isSameData(JSON.parse(text), value)) return fault ? text : bytes;
    const editor = new Editor(text, limits);
    return editor.print(value, name === undefined ? editor.root : memberOf(editor.root, name));
  } catch {
    // The text is too deep or not strict JSON, or the value holds more than data. Reading the value says which matters.
    return undefined;
  }
}

function isSameData(parsed: unknown, value: unknown): boolean {
  if (!isObject(parsed)) return Object.is(parsed, value);
  if (isArray(parsed))
    return isArray(value) && parsed.length === value.length && parsed.every((item, at) => isSameData(item, value[at]));
  if (!isPlainObject(value)) return false;
  const names = Object.keys(parsed);
  return (
    names.length === Object.keys(value).length &&
    names.every((name) => isSameData((parsed as Properties)[name], getOwn(value, name)))
  );
}

function membersOf(sent: Sent | undefined): readonly (readonly [string, Sent])[] {
  return isObject(sent) && 'members' in sent ? sent.members : [];
}

/** Of a name that is repeated, the platform's parser has kept the last. */
function memberOf(sent: Sent, name: string): Sent | undefined {
  return membersOf(sent).findLast(([candidate]) => candidate === name)?.[1];
}

function printSent(sent: Sent): string {
  if (typeof sent === 'string') return sent;
  if ('items' in sent) return `[${sent.items.map(printSent).join()}]`;
  return `{${sent.members.map(([name, value]) => `${JSON.stringify(name)}:${printSent(value)}`).join()}}`;
}

function isRounded(value: number): boolean {
  return Math.abs(value) > Number.MAX_SAFE_INTEGER;
}

class Editor {
  readonly root: Sent;
  /** The digits behind each rounded number, for one that has been moved. Null where two numbers round alike. */
  private readonly digits = new Map<number, string | null>();

  constructor(text: string, limits: Limits) {
    const reader = new JsonReader(text, limits, false);
    try {
      this.root = this.parse(reader);
    } finally {
      reader.release();
    }
  }

  print(value: unknown, sent: Sent | undefined): string {
    if (typeof value === 'number') return this.printNumber(value, sent);
    if (value === null || typeof value === 'string' || typeof value === 'boolean') return JSON.stringify(value);
    if (isPlainObject(value)) return this.printObject(value, membersOf(sent));
    if (!isArray(value)) throw new TypeError('The value is not JSON data.');
    // Once an element has come or gone, a place says nothing.
    const items = isObject(sent) && 'items' in sent && sent.items.length === value.length ? sent.items : [];
    return `[${Array.from(value, (item, index) => this.print(item, items[index])).join()}]`;
  }

  private printNumber(value: number, sent: Sent | undefined): string {
    if (typeof sent === 'string' && Object.is(Number(sent), value)) return sent;
    const text = isRounded(value) ? this.digits.get(value) : String(value);
    if (!text || Number.isNaN(value)) throw new TypeError('The digits of the number are not known.');
    return text;
  }

  private printObject(object: Properties, members: readonly (readonly [string, Sent])[]): string {
    const last = new Map(members);
    const repeated = new Map<string, Sent>();
    const seen = new Map<string, Sent>();
    for (const [name, sent] of members) {
      if (seen.has(name)) repeated.set(name, seen.get(name)!);
      else seen.set(name, sent);
    }
    const parts = [...new Set([...last.keys(), ...Object.keys(object)])].flatMap((name) => {
      const value = getOwn(object, name);
      if (isLeftOut(value)) return [];
      const sent = last.get(name);
      // A value that the server has set replaces all that were sent.
      const first = repeated.get(name);
      const repeats = first !== undefined && isSameData(JSON.parse(printSent(sent!)), value) ? [printSent(first)] : [];
      return [...repeats, this.print(value, sent)].map((text) => `${JSON.stringify(name)}:${text}`);
    });
    return `{${parts.join()}}`;
  }

  private parse(reader: JsonReader): Sent {
    const token = reader.peek();
    if (token === Token.Array) {
      const items: Sent[] = [];
      for (reader.beginArray(); reader.nextElement();) items.push(this.parse(reader));
      return { items };
    }
    if (token === Token.Object) {
      const members: [string, Sent][] = [];
      reader.beginObject();
      for (let name = reader.nextName(); name !== undefined; name = reader.nextName())
        members.push([name, this.parse(reader)]);
      return { members };
    }
    const text = reader.readSource();
    const value = token === Token.Number ? Number(text) : 0;
    if (isRounded(value))
      this.digits.set(value, this.digits.has(value) && this.digits.get(value) !== text ? null : text);
    return text;
  }
}
