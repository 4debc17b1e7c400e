import { Serializer, t, type Type } from 'keywise';
import { Catalog } from '../../../examples/catalog/catalog';
import { eachWorkload } from '../glue';
import { Account, AccountKey, Order, type Contender, type Job, type Workload } from '../model';

export const serializer = new Serializer();

export const TYPES: Record<Workload, Type> = {
  orders: [Order],
  order: Order,
  integers: t.map(Number, Number),
  uuids: t.map(t.uuid, Account),
  complex: t.map(AccountKey, Number),
  catalog: Catalog,
};

export function jobOf(type: Type | undefined): Job<unknown> {
  return {
    write: (value) => serializer.toJsonBytes(value, { type }),
    toJson: (value) => serializer.toJson(value, { type }),
    read: (json) => serializer.fromJson(json, type),
    readBytes: (json) => serializer.fromJson(json, type),
    toPlain: (value) => serializer.toPlain(value, { type }),
    fromPlain: (data) => serializer.fromPlain(data, type),
  };
}

export const keywise: Contender = { name: 'keywise', jobs: eachWorkload((workload) => jobOf(TYPES[workload])) };
