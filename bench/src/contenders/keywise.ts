import { Serializer, t, type Type } from 'keywise';
import { Catalog } from '../../../examples/catalog/catalog';
import { eachWorkload } from '../glue';
import { Account, AccountKey, Order, type Contender, type Workload } from '../model';

export const serializer = new Serializer();

export const TYPES: Record<Workload, Type> = {
  orders: [Order],
  order: Order,
  integers: t.map(Number, Number),
  uuids: t.map(t.uuid, Account),
  complex: t.map(AccountKey, Number),
  catalog: Catalog,
};

export const keywise: Contender = {
  name: 'keywise',
  jobs: eachWorkload((workload) => {
    const type = TYPES[workload];
    return {
      write: (value: unknown) => serializer.toJsonBytes(value, { type }),
      read: (json: string) => serializer.fromJson(json, type),
    };
  }),
};
