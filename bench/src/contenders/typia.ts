import typia from 'typia';
import { glued } from '../glue';
import type { Data } from '../wire';

/** Writing takes typia's fastest function, which checks nothing. */
export const typiaContender = glued('typia', {
  orders: {
    stringify: typia.json.createStringify<Data['orders']>(),
    parse: typia.json.createAssertParse<Data['orders']>(),
  },
  order: {
    stringify: typia.json.createStringify<Data['order']>(),
    parse: typia.json.createAssertParse<Data['order']>(),
  },
  integers: {
    stringify: typia.json.createStringify<Data['integers']>(),
    parse: typia.json.createAssertParse<Data['integers']>(),
  },
  uuids: {
    stringify: typia.json.createStringify<Data['uuids']>(),
    parse: typia.json.createAssertParse<Data['uuids']>(),
  },
  complex: {
    stringify: typia.json.createStringify<Data['complex']>(),
    parse: typia.json.createAssertParse<Data['complex']>(),
  },
  catalog: {
    stringify: typia.json.createStringify<Data['catalog']>(),
    parse: typia.json.createAssertParse<Data['catalog']>(),
  },
});
