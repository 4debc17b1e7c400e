import { Serializer, t, type Type } from 'keywise';
import { Catalog } from '../../../examples/catalog/catalog';
import { eachWorkload } from '../glue';
import { Account, AccountKey, Order, type Contender, type Job, type Workload } from '../model';

export const serializer = new Serializer();
export const uncompiledSerializer = new Serializer({ compile: false });

export const TYPES: Record<Workload, Type> = {
  orders: [Order],
  order: Order,
  integers: t.map(Number, Number),
  uuids: t.map(t.uuid, Account),
  complex: t.map(AccountKey, Number),
  catalog: Catalog,
};

export function jobOf(type: Type | undefined, own = serializer): Job<unknown> {
  return {
    write: (value) => own.toJsonBytes(value, { type }),
    toJson: (value) => own.toJson(value, { type }),
    read: (json) => own.fromJson(json, type),
    readBytes: (json) => own.fromJson(json, type),
    toPlain: (value) => own.toPlain(value, { type }),
    fromPlain: (data) => own.fromPlain(data, type),
  };
}

export const keywise: Contender = { name: 'keywise', jobs: eachWorkload((workload) => jobOf(TYPES[workload])) };

/** It shows what generated code gains. */
export const uncompiled: Contender = {
  name: '`compile: false`',
  jobs: eachWorkload((workload) => jobOf(TYPES[workload], uncompiledSerializer)),
};
