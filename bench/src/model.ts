import { DictionaryKeys, DictionaryValues, JsonType, t, type ValueMap } from 'keywise';
import type { Catalog } from '../../examples/catalog/catalog';

export enum Channel {
  Web,
  Store,
  Phone,
}

export enum Status {
  Open,
  Paid,
  Shipped,
}

export class Line {
  @JsonType(String) sku = '';
  @JsonType(t.int32) quantity = 0;
  price = 0;
}

export class Order {
  @JsonType(t.int32) id = 0;
  @JsonType(String) customer = '';
  email = '';
  @JsonType(Date) placedAt!: Date;
  @JsonType(Status) status = Status.Open;
  gift = false;
  note = '';
  @JsonType([Line]) lines!: Line[];
  @DictionaryKeys(Channel) @DictionaryValues(Number) totals!: Map<Channel, number>;
}

export class Account {
  @JsonType(String) owner = '';
  @JsonType(Number) balance = 0;
  active = false;
}

export class AccountKey {
  @JsonType(t.int32) id = 0;
  @JsonType(String) tenant = '';
}

/** What each workload holds in memory. */
export interface Values {
  orders: Order[];
  order: Order;
  integers: Map<number, number>;
  uuids: Map<string, Account>;
  complex: ValueMap<AccountKey, number>;
  catalog: Catalog;
}

export type Workload = keyof Values;

/** Without a ValueMap, an entry with a complex key is found by the key's text. */
export type ByText = Map<string, { key: object; value: number }>;

/** One library's way through one workload. `own` makes what it writes, where that is not our instances. */
export interface Job<T> {
  own?(json: string): T;
  write?(value: T): Uint8Array;
  toJson?(value: T): string;
  read?(json: string): unknown;
  readBytes?(json: Buffer): unknown;
  toPlain?(value: T): unknown;
  fromPlain?(data: never): unknown;
}

/** The job of a library that knows only text, and so leaves the encoding to Node. */
export function throughText<T>({ toJson, read }: Pick<Job<T>, 'toJson' | 'read'>): Job<T> {
  return {
    toJson,
    write: toJson && ((value) => Buffer.from(toJson(value))),
    read,
    readBytes: read && ((json) => read(json.toString())),
  };
}

export interface Contender {
  readonly name: string;
  readonly jobs: { readonly [W in Workload]: Job<Values[W]> | Job<unknown> };
}
