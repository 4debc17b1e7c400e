/** A value as the tables print it: `{Color(2) => [Pt{X=1, Y=0}, null]}`. */
export interface Shown {
  /** A scalar's text, or a record's class. */
  text: string;
  /** The runtime type of a value that is declared as an object. */
  cast?: string;
  items: Shown[];
  entries: [Shown, Shown][];
}

export function scalar(text: string): Shown {
  return { text, items: [], entries: [] };
}

export function parseShown(source: string): Shown {
  // Strings are printed without escapes, so one that stands alone may hold anything.
  if (source.startsWith('"')) return scalar(source);
  let rest = source;
  const take = (pattern: RegExp) => {
    const match = pattern.exec(rest);
    if (match) rest = rest.slice(match[0].length);
    return match;
  };
  const until = <T>(close: RegExp, next: () => T) => {
    const parts: T[] = [];
    while (!take(close)) {
      parts.push(next());
      take(/^, /);
    }
    return parts;
  };
  const value = (): Shown => {
    const cast = take(/^\(([\w`]+)\)/)?.[1];
    const json = take(/^(?:JsonElement|JObject) (\{[^}]*\}|[^,}]+)/);
    if (json) return { ...scalar(json[1]), cast };
    if (take(/^\[/)) return { ...scalar(''), cast, items: until(/^\]/, value) };
    const open = take(/^(\w*)\{/);
    if (!open) return { ...scalar(take(/^(?:"[^"]*"|bytes\[.*?\]|.+?(?=, | => |[\]}]|$))/)![0]), cast };
    const entry = (): [Shown, Shown] => {
      const key = open[1] ? scalar(take(/^\w+/)![0]) : value();
      take(/^(?:=| => )/);
      return [key, value()];
    };
    return { ...scalar(open[1]), cast, entries: until(/^\}/, entry) };
  };
  return value();
}

/** A text that equal values share. Entries keep their order, and a cycle ends at a fixed depth. */
export function fingerprint(value: unknown, depth = 8): string {
  const all = (parts: Iterable<unknown>) => [...parts].map((part) => fingerprint(part, depth - 1)).join(', ');
  if (typeof value === 'string') return JSON.stringify(value);
  if (typeof value !== 'object' || value === null) return Object.is(value, -0) ? '-0' : `${typeof value} ${value}`;
  if (depth === 0) return '…';
  const { name } = value.constructor;
  if (Symbol.iterator in value) return `${value instanceof Map ? 'Map' : name}[${all(value as Iterable<unknown>)}]`;
  return `${name}{${(value as { toJSON?(): string }).toJSON?.() ?? all(Object.entries(value).sort(([a], [b]) => a.localeCompare(b)))}}`;
}

/** JSON with one spelling for each string and number. Layout and order stay as they are. */
export function respell(json: string): string {
  return json.replace(
    /"(?:\\.|[^"\\])*"|(-?)(\d+)(?:\.(\d+))?(?:[eE]([+-]?\d+))?/gs,
    (token, sign, whole, fraction = '', exponent = '0') => {
      if (whole === undefined) return JSON.stringify(JSON.parse(token));
      const digits = (whole + fraction).replace(/^0+/, '');
      const bare = digits.replace(/0+$/, '');
      return bare ? `${sign}${bare}e${Number(exponent) - fraction.length + digits.length - bare.length}` : `${sign}0`;
    },
  );
}
