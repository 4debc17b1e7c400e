import { DictionaryKeys, DictionaryValues, JsonSubTypes, JsonType, t } from 'keywise';
import type { Documents } from './documents';
import type { Random } from './random';

enum Channel {
  Web,
  Shop,
}

@JsonSubTypes({ discriminator: 'kind', types: () => ({ box: Box, bag: Bag }) })
abstract class Parcel {}

class Box extends Parcel {
  @JsonType(Parcel) inner: Parcel | null = null;
}

class Bag extends Parcel {
  @JsonType(Number) weight = 0;
}

/** It has a member for each of the reader's shortcuts, and names of several lengths. */
export class Order {
  @JsonType(t.int32) id = 0;
  @JsonType(Number) n = 0;
  @JsonType(String) customerReference = '';
  @JsonType(Boolean) paid = false;
  @JsonType(Date) placedAt: Date | null = null;
  @JsonType([Number]) größen: number[] = [];
  @DictionaryKeys(Number) @DictionaryValues(String) notes = new Map<number, string>();
  @DictionaryKeys(Channel) @DictionaryValues(Number) totals = new Map<Channel, number>();
  @DictionaryKeys(t.tuple(Number, String)) @DictionaryValues(Boolean) cells = new Map<[number, string], boolean>();
  @JsonType(Parcel) parcel: Parcel | null = null;
  @JsonType(t.json) extra: unknown = null;
}

/** The text of an order whose members mostly fit. */
export function orderText(documents: Documents, random: Random): string {
  const number = () => (random.oneIn(8) ? documents.number() : `${documents.integer(6)}.${documents.integer(4)}`);
  const dictionary = (key: () => string, value: () => string) =>
    documents.object(random.some(2, () => [key(), value()]));
  const parcel = (): string => {
    const [kind, name, value] = random.oneIn(2) ? ['"box"', '"inner"', parcel()] : ['"bag"', '"weight"', number()];
    const members: [string, string][] = [[name, value]];
    members.splice(random.below(2), 0, ['"kind"', kind]);
    return documents.object(members);
  };
  const values: Record<string, () => string> = {
    id: () => documents.integer(10),
    n: number,
    customerReference: () => documents.string(),
    paid: () => random.pick(['true', 'false']),
    placedAt: () => documents.date(),
    größen: () => documents.array(number),
    notes: () =>
      dictionary(
        () => `"${random.pick(['', '', '', '-', '0'])}${documents.integer(11)}"`,
        () => documents.string(),
      ),
    totals: () => dictionary(() => random.pick(['"Web"', '"Shop"', '"shop"', '"0"', '"1"']), number),
    cells: () =>
      dictionary(
        () => JSON.stringify(`[${number()},${documents.string()}]`),
        () => 'true',
      ),
    parcel,
    extra: () => documents.value(2),
    unknown: () => documents.value(2),
  };
  const members = Object.entries(values)
    .filter(() => !random.oneIn(4))
    .map(([name, value]): [string, string] => [
      `"${random.oneIn(20) ? name.toUpperCase() : name}"`,
      random.oneIn(60) ? documents.value(1) : value(),
    ]);
  return documents.object(random.oneIn(5) ? members.reverse() : members);
}
