import type { EnumLike } from '../../options/infer';
import { resolvePolicy, type Policy } from '../../options/naming-policy';
import type { Settings } from '../../options/settings';
import type { EnumOptions } from '../../options/type-options';
import { declarationError } from '../../support/errors';
import { Fault, wrongType } from '../../support/fault';
import { NameTable } from '../../support/naming/name-table';
import { isNumberText } from '../../support/text/numbers';
import { describeKey, listChoices, quote, suggest } from '../../support/wording';
import type { KeyStyle } from '../type';
import type { EnumSpelling } from '../wire-shape';
import { enumMembers, type EnumValue } from './enum-members';

/** How one enum is spelled on the wire, as a value or as a key, and every spelling that is read. */
export class EnumNames implements EnumSpelling {
  /** The wire form of each member's value. Of aliases, the first declared is written. */
  readonly wire = new Map<EnumValue, EnumValue>();
  readonly flags: boolean;
  readonly keepsUnknown: boolean;
  readonly fallback: EnumValue | undefined;
  /** Numbers are written as names. */
  readonly byName: boolean;
  private readonly texts: NameTable<EnumValue>;
  /** The named bits and their combinations, the largest first. */
  private readonly bits: readonly bigint[];
  private readonly expected: string;
  /** The key policy, which may change any text. An enum with a policy of its own is exempt from it. */
  readonly policy: Policy | undefined;

  /** `asKey` is what the dictionary says, where the members are its keys. */
  constructor(
    { source, options }: { readonly source: EnumLike; readonly options: EnumOptions },
    settings: Settings,
    asKey?: KeyStyle,
  ) {
    const format = asKey?.format ?? options.format;
    const hasPolicy = options.policy !== undefined;
    const namePolicy = hasPolicy || asKey ? resolvePolicy(options.policy, 'enum') : settings.enumPolicy;
    this.policy = hasPolicy ? undefined : asKey?.policy;
    const policy = namePolicy ?? this.policy;
    const members = enumMembers(source);
    const declaredNames = members.map(([name]) => name);
    const stray = Object.keys(options.names ?? {}).find((name) => !declaredNames.includes(name));
    if (stray !== undefined)
      throw declarationError(
        `names renames ${quote(stray)}, which the enum does not have.${suggest(stray, declaredNames)}`,
      );
    const numbers = members.map(([, value]) => value).filter((value) => typeof value === 'number');
    this.flags = options.flags ?? false;
    if (this.flags && !members.every(([, value]) => Number.isSafeInteger(value)))
      throw declarationError('Every member of a flags enum must be an integer.');
    const fallback = (this.fallback = options.fallback);
    if (fallback !== undefined && !members.some(([, value]) => value === fallback))
      throw declarationError(
        `The fallback ${describeKey(fallback)} is not the value of ${listChoices(declaredNames)}.`,
      );
    this.keepsUnknown = settings.unknownEnumValues === 'keep' && numbers.length > 0 && fallback === undefined;
    // The serializer's format does not reach strings.
    this.byName = (format ?? (asKey ? settings.enumKeys : settings.enumValues)) === 'name';
    this.bits = this.flags
      ? [...new Set(numbers)]
          .map((value) => BigInt.asUintN(64, BigInt(value)))
          .filter(Boolean)
          .sort((a, b) => (a < b ? 1 : -1))
      : [];
    this.texts = new NameTable(settings.caseInsensitive);

    const spellings = members.map(([declared, value]) => {
      const renamed = options.names && Object.hasOwn(options.names, declared) ? options.names[declared] : undefined;
      const name =
        renamed === undefined
          ? (namePolicy?.write(declared) ?? this.spell(declared, true))
          : this.spell(renamed, false);
      const own = this.spell(String(value), typeof value === 'string');
      const named = typeof value === 'string' ? format === 'name' : this.byName;
      if (!this.wire.has(value)) this.wire.set(value, named ? name : own === String(value) ? value : own);
      return { declared, value, name, written: named ? name : own, others: [name, own, renamed ?? declared, declared] };
    });
    for (const { declared, value, written } of spellings) {
      const other = this.texts.add(written, value);
      if (other === value) continue;
      const first = spellings.find((spelling) => spelling.value === other)?.declared;
      throw declarationError(
        `The enum members ${first} and ${declared} both become ${quote(written)}${policy ? ` under ${policy.label}` : ''}.`,
      );
    }
    for (const { value, others } of spellings) {
      for (const text of [...others, String(value)]) this.texts.add(text, value);
    }
    const names = spellings.map(({ value, name, written }) => (typeof value === 'string' ? written : name));
    this.expected = listChoices([...names, ...new Set(numbers.map(String))]);
  }

  /** The wire form of a value: a name, a list of flags or a number. */
  format(value: unknown): EnumValue {
    if (typeof value !== 'number' && typeof value !== 'string')
      throw wrongType(`a member of the enum (${this.expected})`, value);
    const known = this.wire.get(value);
    if (known !== undefined) return known;
    if (typeof value === 'string' || !this.isValid(value)) throw this.unknown(value);
    const parts = this.byName ? this.split(value) : undefined;
    if (parts?.length) return parts.map((part) => this.wire.get(part)).join(', ');
    return this.policy?.namesOnly === false ? this.policy.write(String(value)) : value;
  }

  /** A number that was read. */
  check(value: number): EnumValue {
    return this.isValid(value) ? value + 0 : this.fallBack(value);
  }

  parse(text: string): EnumValue {
    const known = this.texts.get(text);
    if (known !== undefined) return known;
    const restored = this.policy?.namesOnly === false ? (this.policy.read?.(text) ?? text) : text;
    const digits = [text, restored].find(isNumberText);
    if (digits !== undefined) return this.check(Number(digits));
    if (!this.flags) return this.fallBack(text);
    let bits = 0n;
    for (const part of text.split(',')) bits |= BigInt(this.texts.get(part.trim()) ?? this.fallBack(part.trim()));
    return Number(bits);
  }

  private isValid(value: number): boolean {
    return (
      this.wire.has(value) || this.split(value) !== undefined || (this.keepsUnknown && Number.isSafeInteger(value))
    );
  }

  private fallBack(unknown: EnumValue): EnumValue {
    if (this.fallback === undefined) throw this.unknown(unknown);
    return this.fallback;
  }

  /** The built-in policies change names, but no exact name and no number. */
  private spell(text: string, isName: boolean): string {
    return this.policy && (isName || !this.policy.namesOnly) ? this.policy.write(text) : text;
  }

  /** The members that make up a combination, as .NET picks them: composite ones first. Nothing if a bit has no name. */
  private split(value: number): number[] | undefined {
    if (!this.flags || !Number.isSafeInteger(value)) return undefined;
    const whole = BigInt.asUintN(64, BigInt(value));
    let rest = whole;
    const parts: number[] = [];
    for (const bits of this.bits) {
      if ((rest & bits) !== bits) continue;
      rest &= ~bits;
      parts.unshift(Number(BigInt.asIntN(64, bits)));
    }
    if (rest === 0n) return parts;
    // Members that overlap can make a value that no list of whole members does. It is valid, and written as a number.
    return this.bits.reduce((all, bits) => ((whole & bits) === bits ? all | bits : all), 0n) === whole ? [] : undefined;
  }

  private unknown(value: EnumValue): Fault {
    const fault = new Fault(
      'unknown_enum_value',
      `${describeKey(value)} is not a member of the enum. Expected ${this.expected}.`,
    );
    const couldBeKept = Number.isInteger(value) && [...this.wire.keys()].some(Number.isFinite);
    if (couldBeKept) fault.advise("Set unknownEnumValues: 'keep' to allow it.");
    if (!this.flags && (couldBeKept || (typeof value === 'string' && value.includes(','))))
      fault.advise('Use t.enum with { flags: true } for combinations.');
    return fault;
  }
}
