import { defineConverter, DictionaryKeys, DictionaryValues, JsonConverter, JsonExtensionData } from 'keywise';
import { JsonIgnore, JsonProperty, JsonSubTypes, JsonType, KeyValuePair, t, ValueMap } from 'keywise';
import type { SerializerOptions } from 'keywise';
import { make } from '../support';
import { byMember, unions } from './unions';
import { members, membersAsRead } from './members';

enum Status {
  Open,
  OnHold,
}

enum Access {
  Read = 1,
  Write = 2,
}

enum Channel {
  Web = 'web',
}

const ACCESS = t.enum(Access, { flags: true });
const UUID = '3f2504e0-4f89-11d3-9a0c-0305e82c3301';
const WHEN = new Date('2024-02-29T13:05:09.120Z');
const BYTES = Uint8Array.of(0, 251, 255, 16);

class Account {
  @JsonType(t.int32) accountId = 0;
  @JsonType(String) tenant = '';
}

@JsonConverter(defineConverter({ via: String, write: (sku: Sku) => sku.code, read: (code) => new Sku(code) }))
class Sku {
  constructor(readonly code: string) {}
}

const account = () => make(Account, { accountId: 7, tenant: 'north' });

// The decorated fields have no initializers, so what is read cannot come from a default.
class Values {
  @JsonType(String) text!: string;
  @JsonType([Number]) numbers!: number[];
  @JsonType(t.int32) int32!: number;
  @JsonType(t.int64) int64!: bigint;
  @JsonType(t.decimal) decimal!: string;
  @JsonType(Boolean) flag!: boolean;
  @JsonType(t.char) char!: string;
  @JsonType(t.uuid) uuid!: string;
  @JsonType(Date) date!: Date;
  @JsonType(Uint8Array) bytes!: Uint8Array;
  @JsonType(URL) url!: URL;
  @JsonType(Status) status!: Status;
  @JsonType(Channel) channel!: Channel;
  @JsonType(ACCESS) access!: Access;
  @JsonType(Sku) converted!: Sku;
  @JsonType(t.set(String)) set!: Set<string>;
  @JsonType(t.tuple(Number, String)) tuple!: [number, string];
  @JsonType(t.pairs(String, Number)) pairs!: KeyValuePair<string, number>[];
  @JsonType([t.nullable(Boolean)]) gaps!: (boolean | null)[];
  @JsonType(t.json) data!: unknown;
}

const values = make(Values, {
  text: 'é😀 "\\/\n\t\u0001<',
  numbers: [0, -0, -12, 0.1, 1e21, 1e-7, 2 ** 53 - 1],
  int32: -(2 ** 31),
  int64: 2n ** 63n - 1n,
  decimal: '1.50',
  flag: true,
  char: 'x',
  uuid: UUID,
  date: WHEN,
  bytes: BYTES,
  url: new URL('https://example.com/a?b=c'),
  status: Status.OnHold,
  channel: Channel.Web,
  access: Access.Read | Access.Write,
  converted: new Sku('A-1'),
  set: new Set(['b', 'a']),
  tuple: [1, 'a'],
  pairs: [new KeyValuePair('a', 1), new KeyValuePair('a', 2)],
  gaps: [false, null],
  data: { list: [1, null], empty: {} },
});

class Keys {
  @DictionaryKeys(String) strings!: Map<string, number>;
  @DictionaryKeys(Number) numbers!: Map<number, number>;
  @DictionaryKeys(t.int64) bigints!: Map<bigint, number>;
  @DictionaryKeys(t.decimal) decimals!: Map<string, number>;
  @DictionaryKeys(Boolean) booleans!: Map<boolean, number>;
  @DictionaryKeys(t.char) chars!: Map<string, number>;
  @DictionaryKeys(t.uuid) uuids!: Map<string, number>;
  @DictionaryKeys(Status) enumNames!: Map<Status, number>;
  @DictionaryKeys(Status, 'numeric') enumNumbers!: Map<Status, number>;
  @DictionaryKeys(Channel) stringEnums!: Map<Channel, number>;
  @DictionaryKeys(ACCESS) flags!: Map<Access, number>;
  @DictionaryKeys(Date) dates!: Map<Date, number>;
  @DictionaryKeys(Uint8Array) bytes!: Map<Uint8Array, number>;
  @DictionaryKeys(URL) urls!: Map<URL, number>;
  @DictionaryKeys(t.tuple(Number, String)) tuples!: Map<[number, string], number>;
  @DictionaryKeys(Sku) converted!: Map<Sku, number>;
  @DictionaryKeys(Account) classes!: Map<Account, number>;
  @DictionaryKeys(t.json) plainObjects!: Map<unknown, number>;
}

const counted = <K>(...keys: K[]) => new Map(keys.map((key, index) => [key, index]));
const byValue = <K>(key: K) => new ValueMap([[key, 0]]);

const keys = make(Keys, {
  strings: counted('userID', '', '__proto__', '$type', 'a.b'),
  numbers: counted(10, 2, -1.5, NaN, Infinity),
  bigints: counted(2n ** 63n - 1n),
  decimals: counted('1.50'),
  booleans: counted(true, false),
  chars: counted('x'),
  uuids: counted(UUID),
  enumNames: counted(Status.OnHold, Status.Open),
  enumNumbers: counted(Status.OnHold, Status.Open),
  stringEnums: counted(Channel.Web),
  flags: counted(Access.Read | Access.Write),
  dates: byValue(WHEN),
  bytes: byValue(BYTES),
  urls: byValue(new URL('https://example.com/')),
  tuples: byValue<[number, string]>([1, 'a']),
  converted: byValue(new Sku('A-1')),
  classes: byValue(account()),
  plainObjects: byValue({ b: 1, a: 2 }),
});

@JsonSubTypes({ discriminator: 'method', types: () => ({ card: Card }) })
abstract class Payment {}

class Card extends Payment {
  @JsonType(String) lastDigits!: string;
}

class Order {
  @JsonProperty({ name: 'order-no', formats: { bson: { name: '_id' } } }) @JsonType(t.int32) orderNumber!: number;
  @JsonType(Status) currentStatus!: Status;
  @JsonType(Date) placedAt!: Date;
  @JsonType(Payment) payment!: Payment;
  @DictionaryKeys(Status) @DictionaryValues(t.map(Account, t.int64)) totals!: Map<Status, Map<Account, bigint>>;
  @JsonType(String) note: string | null = null;
  @JsonIgnore() secret = 'private';
  @JsonExtensionData() extra = new Map<string, unknown>();
}

const order = make(Order, {
  orderNumber: 12,
  currentStatus: Status.OnHold,
  placedAt: WHEN,
  payment: make(Card, { lastDigits: '4242' }),
  totals: new Map([[Status.OnHold, new ValueMap([[account(), 5n]])]]),
  extra: new Map([['giftWrap', true]]),
});

class Team {
  @JsonType(() => Team) parent: Team | null = null;
  @JsonType([Account]) accounts: Account[] = [];
  @DictionaryValues(Account) roles = new Map<string, Account>();
}

const team = make(Team, { accounts: [account()] });
team.parent = team;
team.roles.set('$id', team.accounts[0]);

class Bag {
  @DictionaryValues(t.dynamic) items = new Map<string, unknown>();
}

const bag = make(Bag, {
  items: new Map<string, unknown>([
    ['class', account()],
    ['date', WHEN],
    ['bigint', 5n],
    ['bytes', BYTES],
    ['set', new Set([1])],
    ['map', new Map([[1, 'a']])],
    ['plain', { $type: 'data' }],
  ]),
});

class Ledger {
  @DictionaryKeys(t.int32, { keyMember: 'accountId' })
  @DictionaryValues(Account)
  accounts = new Map<number, Account>();
  @DictionaryKeys(Number, { order: 'sorted' })
  @DictionaryValues(Status)
  months = new Map<number, Status>();
  @JsonType(t.enum(Status, { policy: 'KEBAB-CASE', fallback: Status.Open })) status!: Status;
  @JsonType([Account]) closed!: Account[];
  @JsonType(Uint8Array) seal!: Uint8Array;
}

const ledger = make(Ledger, {
  accounts: new Map([[7, account()]]),
  months: new Map([
    [9.5, Status.Open],
    [10.5, Status.OnHold],
  ]),
  status: Status.OnHold,
  closed: [account()],
  seal: BYTES,
});

class Gauge {
  @JsonType(Number) level: number | null = NaN;
  @JsonType(Date) at: Date | null = new Date(NaN);
}

export interface Sample {
  /** The name of its golden files. */
  name: string;
  value: object;
  options?: SerializerOptions;
  /** What is read from its JSON, where the options ask for a loss. */
  readAs?: object;
}

/** The samples that are pinned in every format. */
export const SAMPLES: Sample[] = [
  { name: 'values', value: values },
  { name: 'keys', value: keys },
  { name: 'unions', value: unions },
  { name: 'by-member', value: byMember },
  { name: 'members', value: members },
  { name: 'members-sorted', value: members, options: { order: 'sorted' } },
  { name: 'members-source', value: membersAsRead, options: { order: 'source' } },
  { name: 'order', value: order },
  { name: 'order-pairs', value: order, options: { dictionaryLayout: 'pairs', namingPolicy: 'PascalCase' } },
  { name: 'order-tuples', value: order, options: { dictionaryLayout: 'tuples' } },
  { name: 'ledger', value: ledger, options: { enumValues: 'name', enumPolicy: 'snake_case' } },
  {
    name: 'ledger-type-names',
    value: ledger,
    options: {
      typeNames: 'all',
      knownTypes: { Ledger, Account, Accounts: [Account], Months: t.map(Number, Status), Bytes: Uint8Array },
    },
  },
  { name: 'dynamic', value: bag, options: { knownTypes: { Account } } },
];

/** The samples of options that concern JSON. */
export const JSON_SAMPLES: Sample[] = [
  { name: 'order-compact', value: order, options: { indent: 0 } },
  {
    name: 'order-policies',
    value: order,
    options: { namingPolicy: 'snake_case', keyPolicy: 'kebab-case', enumValues: 'name', omit: 'null' },
  },
  { name: 'order-microsoft-date', value: order, options: { dateFormat: 'microsoft', bigints: 'string' } },
  { name: 'non-finite-null', value: new Gauge(), options: { nonFinite: 'null' }, readAs: { level: null, at: null } },
  { name: 'members-references', value: members, options: { references: 'preserve' } },
  { name: 'references', value: team, options: { references: 'preserve' } },
];
