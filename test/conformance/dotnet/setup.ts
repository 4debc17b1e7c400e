import {
  defineConverter,
  KeyValuePair,
  Serializer,
  t,
  type NamingPolicy,
  type SerializerOptions,
  type Type,
} from 'keywise';
import {
  aspNetCore,
  dateTimeOffset,
  jsonNet,
  jsonNetCamelCase,
  jsonNetKebabCase,
  jsonNetSnakeCase,
  systemTextJson,
  timeOnly,
  timeSpan,
} from 'keywise/dotnet';
import { temporalConverters } from 'keywise/temporal';
import { Temporal } from '../../integrations/temporal/polyfill';
import { make } from '../../support';
import { scalar, type Shown } from './display';
import { Box, Cell, ENUMS, Graph, JSON_NET_CLASSES, Node, STJ_CLASSES } from './model';

/** A C# type on our side: how it is stated, and the value that a table's text stands for. */
export interface Counterpart {
  type: Type;
  value(shown: Shown): unknown;
}

const CORE = 'System.Private.CoreLib';
const text = (type: Type, convert: (text: string) => unknown = String): Counterpart => ({
  type,
  value: (shown) => convert(shown.text),
});

function duration(shown: string) {
  const [, sign, days = 0, hours, minutes, seconds] = /^(-?)(?:(\d+)\.)?(\d+):(\d+):(.+)$/.exec(shown)!;
  return Temporal.Duration.from(`${sign}P${days}DT${hours}H${minutes}M${seconds}S`);
}

const zoned = (shown: string) => Temporal.ZonedDateTime.from(`${shown}[${shown.slice(-6)}]`);
const instant = (shown: string) => shown.replace(' Unspecified', 'Z').split(' ')[0];

const SCALARS: Record<string, Counterpart> = {
  Boolean: text(Boolean, (shown) => shown === 'true'),
  SByte: text(t.int8, Number),
  Byte: text(t.uint8, Number),
  Int16: text(t.int16, Number),
  Int32: text(t.int32, Number),
  UInt32: text(t.uint32, Number),
  Int64: text(t.int64, BigInt),
  UInt64: text(t.uint64, BigInt),
  Int128: text(BigInt, BigInt),
  BigInteger: text(BigInt, BigInt),
  Half: text(Number, Number),
  Single: text(t.float32, Number),
  Double: text(Number, Number),
  Decimal: text(t.decimal),
  Char: text(t.char, (shown) => String.fromCharCode(parseInt(shown.slice(2), 16))),
  String: text(String, (shown) => shown.slice(1, -1)),
  Guid: text(t.uuid),
  // A Uri keeps its text as given and may be relative, which a URL does not and may not.
  Uri: text(String),
  Version: text(String),
  // The table prints its two rows as one.
  'Int32[,]': {
    type: [[t.int32]],
    value: ({ items }) => [items.slice(0, 2), items.slice(2)].map((row) => row.map(({ text }) => Number(text))),
  },
  'Byte[]': text(Uint8Array, (shown) => Uint8Array.from(Buffer.from(shown.slice(6, -1).replaceAll('-', ''), 'hex'))),
  DateOnly: text(Temporal.PlainDate, Temporal.PlainDate.from),
  DateTimeOffset: text(dateTimeOffset(Temporal), zoned),
  TimeSpan: text(timeSpan(Temporal), duration),
};

/** `A<B,C<D>>` gives A and its arguments. */
function splitType(name: string): [string, string[]] {
  const open = name.indexOf('<');
  if (open < 0) return [name, []];
  const args = [''];
  let depth = 0;
  for (const unit of name.slice(open + 1, -1)) {
    depth += unit === '<' ? 1 : unit === '>' ? -1 : 0;
    if (unit === ',' && depth === 0) args.push('');
    else args[args.length - 1] += unit;
  }
  return [name.slice(0, open), args];
}

/** The name that Json.NET gives a type. */
function qualified(name: string): string {
  if (name === 'Inner') return `Demo.Box\`1+Inner[[${qualified('Int32')}]], Oracle`;
  const [base, args] = splitType(name);
  const isOwn = base in ENUMS || base in JSON_NET_CLASSES;
  const space = isOwn ? 'Demo' : ['Dictionary', 'List'].includes(base) ? 'System.Collections.Generic' : 'System';
  const generic = args.length > 0 ? `\`${args.length}[${args.map((arg) => `[${qualified(arg)}]`)}]` : '';
  return `${space}.${base}${generic}, ${isOwn ? 'Oracle' : CORE}`;
}

/** Json.NET finds this class's TypeConverter, and uses it for keys and values. */
const CELL_AS_TEXT = defineConverter({
  type: Cell,
  via: String,
  write: ({ r, c }) => `${r}:${c}`,
  read: (shown) => make(Cell, { r: Number(shown.split(':')[0]), c: Number(shown.split(':')[1]) }),
});

/** What a user would write to talk to one row's library under its options. */
export class Setup {
  private readonly isJsonNet: boolean;
  private readonly flags: string[];
  private readonly classes: Record<string, new () => object>;
  private readonly knownTypes: Record<string, Type> = {};

  /** `sample` is the row's value, from which a DateTime's kind is taken. */
  constructor(
    library: string,
    options: string,
    private readonly sample: string,
    private readonly isRead: boolean,
  ) {
    this.isJsonNet = !library.startsWith('STJ');
    this.flags = options.split('+');
    this.classes = this.isJsonNet ? JSON_NET_CLASSES : STJ_CLASSES;
    if (this.flags.includes('typeAuto')) {
      for (const name of ['Dog', 'Cat']) this.knownTypes[qualified(name)] = this.classes[name];
    }
  }

  /** Call after `counterpart`, which lists the types that are named. */
  serializer(): Serializer {
    const camel: NamingPolicy = this.isJsonNet ? jsonNetCamelCase : 'camelCase';
    const both = (policy: NamingPolicy) => ({ namingPolicy: policy, keyPolicy: policy });
    const choices: Record<string, SerializerOptions> = {
      web: aspNetCore,
      camel: { namingPolicy: camel },
      extCamel: { namingPolicy: camel },
      camelResolver: both(camel),
      keyCamel: both(camel),
      keySnake: both(this.isJsonNet ? jsonNetSnakeCase : 'snake_case'),
      keyKebab: both(this.isJsonNet ? jsonNetKebabCase : 'kebab-case'),
      enumString: { enumValues: 'name' },
      enumSnake: { enumValues: 'name' },
      enumNoInts: { enumValues: 'name', unknownEnumValues: 'error' },
      namedFloats: { nonFinite: 'string' },
      numAsString: { nonFinite: 'string', bigints: 'string', coerce: true },
      msDate: { dateFormat: 'microsoft' },
      indent: { indent: 2 },
      ignoreNull: { omit: 'null' },
      lenient: { syntax: 'lenient' },
      refs: { references: 'preserve' },
      refsObjects: { references: 'preserveObjects' },
      ignoreCycles: { references: 'ignoreCycles' },
    };
    const preset = this.isJsonNet ? jsonNet : systemTextJson;
    return new Serializer({
      ...Object.assign({}, preset, ...this.flags.map((flag) => choices[flag])),
      converters: [...preset.converters, ...temporalConverters(Temporal), ...(this.isJsonNet ? [CELL_AS_TEXT] : [])],
      knownTypes: this.knownTypes,
    });
  }

  counterpart(name: string, isKey = false): Counterpart {
    const [base] = splitType(name);
    const { type, value } = this.stated(name, isKey);
    const isObject = ['Dictionary', 'Box', 'Inner', 'Byte[]'].includes(base);
    const isList = base === 'List' || base.endsWith('[]');
    const isNamed = this.flags.includes('typeAll')
      ? isObject || isList
      : this.flags.includes('typeObjects') && isObject;
    if (isNamed) this.knownTypes[qualified(name)] = type;
    const isNullable = isObject || isList || base === 'String';
    return {
      type: isNamed ? t.dynamic : isNullable && !isKey ? t.nullable(type) : type,
      value: (shown) => (shown.text === 'null' ? null : value(shown)),
    };
  }

  private stated(name: string, isKey: boolean): Counterpart {
    if (name in SCALARS) return SCALARS[name];
    if (name in ENUMS) return this.enum(name, isKey);
    if (name.endsWith('[]')) return this.stated(`List<${name.slice(0, -2)}>`, isKey);
    const [base, names] = splitType(name);
    if (base === 'List' && names[0].startsWith('KeyValuePair')) return this.pairs(splitType(names[0])[1]);
    const args = names.map((arg, index) => this.counterpart(arg, index === 0 && base === 'Dictionary'));
    const [first, second] = args;
    switch (base) {
      case 'DateTime':
        return this.dateTime();
      case 'TimeOnly':
        return text(this.isJsonNet ? Temporal.PlainTime : timeOnly(Temporal), Temporal.PlainTime.from);
      case 'Object':
        return { type: isKey ? String : t.json, value: (shown) => this.untyped(shown) };
      case 'Nullable':
        return { type: t.nullable(first.type), value: first.value };
      case 'List':
        return { type: [first.type], value: ({ items }) => items.map(first.value) };
      case 'Dictionary':
        return {
          type: t.map(first.type, second.type),
          value: ({ entries }) => new Map(entries.map(([key, item]) => [first.value(key), second.value(item)])),
        };
      case 'Tuple':
      case 'ValueTuple':
        return this.tuple(names);
      case 'Box':
        return { type: t.generic(Box, first.type), value: (shown) => this.untyped(shown) };
    }
    return { type: this.classes[base], value: (shown) => this.untyped(shown) };
  }

  /** A Date where it can hold the value, and else the Temporal class for the DateTime's kind. */
  private dateTime(): Counterpart {
    const asInstant = this.isRead || this.flags.includes('msDate') || this.sample.includes('Utc');
    if (asInstant && !/\.\d{3}(?!0000)/.test(this.sample)) return text(Date, (shown) => new Date(instant(shown)));
    if (asInstant) return text(Temporal.Instant, (shown) => Temporal.Instant.from(instant(shown)));
    if (this.sample.includes('Local')) return text(dateTimeOffset(Temporal), (shown) => zoned(instant(shown)));
    return text(Temporal.PlainDateTime, (shown) => Temporal.PlainDateTime.from(shown.split(' ')[0]));
  }

  private enum(name: string, isKey: boolean): Counterpart {
    const source = ENUMS[name];
    // Json.NET's enum converter does not reach keys, and in both libraries a key policy has the last word.
    const isSnake = this.flags.includes('enumSnake') && !(isKey && (this.isJsonNet || this.flags.includes('keyCamel')));
    const snake = (member: string) => member.replace(/\B[A-Z](?=[a-z])/g, '_$&').toLowerCase();
    const names = {
      ...(isSnake && Object.fromEntries(Object.keys(source).map((member) => [member, snake(member)]))),
      ...(name === 'Named' && this.isJsonNet && { OnHold: 'on-hold', InProgress: 'In Progress' }),
      ...(name === 'StjNamed' && { OnHold: 'On-Hold' }),
    };
    const flags = name === 'Perm' || name === 'NoZero';
    return text(t.enum(source, { flags, names }), (shown) => Number(/\((.*)\)/.exec(shown)![1]));
  }

  private pairs(names: string[]): Counterpart {
    const [key, value] = names.map((name) => this.counterpart(name));
    return {
      type: t.pairs(key.type, value.type),
      value: ({ items }) =>
        items.map(({ entries }) => new KeyValuePair(key.value(entries[0][1]), value.value(entries[1][1]))),
    };
  }

  private tuple(names: string[]): Counterpart {
    const flat = names.length > 7 ? [...names.slice(0, 7), ...splitType(names[7])[1]] : names;
    const parts = flat.map((name) => this.counterpart(name, true));
    const itemsOf = ({ entries }: Shown): Shown[] =>
      entries.flatMap(([name, item]) => (name.text === 'Rest' ? itemsOf(item) : [item]));
    return {
      type: t.tuple(...parts.map(({ type }) => type)),
      value: (shown) => itemsOf(shown).map((item, index) => parts[index].value(item)),
    };
  }

  /** A value whose text says what it is. */
  private untyped(shown: Shown): unknown {
    const { text, cast, items, entries } = shown;
    if (text === 'Node' && JSON.stringify(shown).includes('...')) return cycle();
    if (text === 'Graph' && !this.isRead) return graph();
    if (text in this.classes) {
      // In the table's order, which puts a subclass's members first.
      const instance = Object.create(this.classes[text].prototype);
      for (const [{ text: name }, member] of entries) {
        instance[name[0].toLowerCase() + name.slice(1)] = this.untyped(member) ?? (name === 'Extra' ? new Map() : null);
      }
      return instance;
    }
    if (cast === 'DateTime') return new Date(instant(text));
    if (entries.length > 0) return new Map(entries.map(([key, item]) => [this.untyped(key), this.untyped(item)]));
    if (text === '') return items.map((item) => this.untyped(item));
    if (text.startsWith('Color(')) return this.enum('Color', false).value(scalar(text));
    if (/^\d{17,}$/.test(text)) return BigInt(text);
    return /^(?:["{]|true$|null$|-?[\d.]+$)/.test(text) ? JSON.parse(text) : text;
  }
}

// The tables do not show which objects are one and the same.

function cycle() {
  const node = make(Node, { name: 'c' });
  node.next = node;
  return node;
}

function graph() {
  const node = make(Node, { name: 'n' });
  const [list, map] = [[node], new Map([[1, node]])];
  return make(Graph, { l1: list, l2: list, arr: [node], d1: map, d2: map });
}
