import { getValidatorFunction, serializeFunction, typeOf, type Type } from '@deepkit/type';
import { glued, type Steps } from '../glue';
import type { AccountData, CatalogData, OrderData } from '../wire';

function steps<D>(type: Type): Steps<D> {
  const serialize = serializeFunction(undefined, undefined, type);
  const isValid = getValidatorFunction(undefined, type);
  return {
    stringify: (data) => JSON.stringify(serialize(data)),
    parse(json: string): D {
      const data = JSON.parse(json);
      if (!isValid(data)) throw new Error('Deepkit refused the document.');
      return data as D;
    },
  };
}

export const deepkit = glued('@deepkit/type', {
  orders: steps(typeOf<OrderData[]>()),
  order: steps(typeOf<OrderData>()),
  integers: steps(typeOf<Record<string, number>>()),
  uuids: steps(typeOf<Record<string, AccountData>>()),
  complex: steps(typeOf<Record<string, number>>()),
  catalog: steps(typeOf<CatalogData>()),
});
