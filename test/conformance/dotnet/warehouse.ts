// The classes of Warehouse.cs.
import { DictionaryKeys, DictionaryValues, JsonObject, JsonType, t, type KeyValuePair } from 'keywise';
import { dateTimeOffset, timeSpan } from 'keywise/dotnet';
import { Temporal } from '../../integrations/temporal/polyfill';

export enum Zone {
  Dock,
  ColdStore,
  HighBay = 7,
}

export enum Handling {
  None = 0,
  Fragile = 1,
  KeepCold = 2,
  TwoPerson = 4,
}

@JsonObject({ constructorParams: ['productName', 'onHand', 'unitCost', 'zone'] })
export class Stock {
  @JsonType(String) readonly productName: string;
  @JsonType(t.int32) readonly onHand: number;
  @JsonType(t.decimal) readonly unitCost: string;
  @JsonType(Zone) readonly zone: Zone;

  constructor(productName: string, onHand: number, unitCost: string, zone: Zone) {
    this.productName = productName;
    this.onHand = onHand;
    this.unitCost = unitCost;
    this.zone = zone;
  }
}

type Of<Name extends 'ZonedDateTime' | 'PlainDate' | 'Duration'> = InstanceType<(typeof Temporal)[Name]>;

export class Warehouse {
  @JsonType(t.int64) id = 0n;
  @JsonType(dateTimeOffset(Temporal)) countedAt: Of<'ZonedDateTime'> | null = null;
  @DictionaryKeys(Zone) pallets = new Map<Zone, number>();
  @DictionaryKeys(t.enum(Handling, { flags: true })) @DictionaryValues([String]) notes = new Map<Handling, string[]>();
  @DictionaryKeys(t.uuid) @DictionaryValues(Stock) stock = new Map<string, Stock>();
  @DictionaryKeys(t.int64) delivered = new Map<bigint, boolean>();
  @DictionaryKeys(Boolean) sealed = new Map<boolean, number>();
  @DictionaryKeys(Number) tolerances = new Map<number, string>();
  @DictionaryKeys(Temporal.PlainDate)
  @DictionaryValues(t.map(Zone, t.decimal))
  dailyCost = new Map<Of<'PlainDate'>, Map<Zone, string>>();
  @DictionaryKeys(timeSpan(Temporal)) dwell = new Map<Of<'Duration'>, number>();
  @JsonType(t.pairs(String, t.int32)) scans: KeyValuePair<string, number>[] = [];
  @JsonType(t.map(t.int32, String)) closed: Map<number, string> | null = null;
}
