import type { CallHandler, NestInterceptor } from '@nestjs/common';
import { Exclude } from 'class-transformer';
import { DictionaryKeys, DictionaryValues, JsonIgnore, JsonType, t } from 'keywise';
import { map } from 'rxjs';

export enum Channel {
  Web,
  Shop,
}

/** Holds all that `JSON.parse` and `JSON.stringify` would lose. */
export class Ledger {
  @JsonType(t.int64) ledgerId = 0n;
  @DictionaryKeys(Number) @DictionaryValues(t.decimal) byYear = new Map<number, string>();
  @DictionaryKeys(Channel) @DictionaryValues(Number) totals = new Map<Channel, number>();
  @JsonIgnore() secret = 'hunter2';
}

export const LEDGER = '{"ledger_id":9007199254740993,"by_year":{"2026":1.50,"2024":2.00},"totals":{"Shop":2,"Web":1}}';

export const SNAKE = { namingPolicy: 'snake_case' } as const;

export function ledger() {
  const made = new Ledger();
  made.ledgerId = 9007199254740993n;
  made.byYear.set(2026, '1.50').set(2024, '2.00');
  made.totals.set(Channel.Shop, 2).set(Channel.Web, 1);
  return made;
}

export class User {
  firstName = 'Ada';
  @Exclude() password = 'hunter2';
}

/** An interceptor that maps each result. */
export function mapping(change): NestInterceptor {
  return { intercept: (_, next: CallHandler) => next.handle().pipe(map((result) => change(result))) };
}
