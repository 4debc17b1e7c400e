import { Token } from '../../formats/reader';
import { wrongType } from '../../support/fault';
import type { Class } from '../../support/values';
import { TypeNode, type Codec, type KeyCodec } from '../type';
import type { StringShape } from '../wire-shape';

/** All that there is to say of a type whose values and keys are the same text. */
export interface TextForm<T> {
  /** The type's name, as a member of `t`. */
  readonly kind: string;
  /** For messages: `a UUID`. */
  readonly expected: string;
  /** What the values are in memory, where that is not `expected`: `a Uint8Array`. */
  readonly expectedValue?: string;
  /** `'always'` if different values always get different texts; `'unchanged'` if `format` may respell a string. */
  readonly distinct: KeyCodec['distinct'];
  /** Whether the values are strings or other primitives, not objects. */
  readonly isPrimitive: boolean;
  readonly shape: Omit<StringShape, 'kind'>;
  fits(value: unknown): value is T;
  /** Throws a `Fault` for a value that has no text. */
  format(value: T): string;
  /** Throws a `Fault` for text of another form. */
  parse(text: string): T;
}

/** A type that is a string on the wire, as a value and as a key. */
export class TextType<T> extends TypeNode<T> {
  readonly kind: string;
  override readonly normalizes: boolean;

  constructor(
    private readonly form: TextForm<T>,
    override readonly source: Class | undefined = undefined,
  ) {
    super();
    this.kind = form.kind;
    this.normalizes = form.distinct !== 'always';
  }

  override isPrimitive(): boolean {
    return this.form.isPrimitive;
  }

  fits(value: unknown): boolean {
    return this.form.fits(value);
  }

  override hasKey(key: unknown): boolean {
    const text = String(key);
    const { pattern = '', length = text.length } = this.form.shape;
    return this.fits(key) && new RegExp(pattern, 'i').test(text) && text.length === length;
  }

  shape(): StringShape {
    return { kind: 'string', ...this.form.shape };
  }

  codec(): Codec<T> {
    const { form } = this;
    const { native } = form.shape;
    return {
      write: (value, { writer }) => {
        const text = this.textOf(value);
        if (native === undefined || !writer.native(native, typeof value === 'string' ? text : value))
          writer.string(text);
      },
      read: (input) => {
        const { reader } = input;
        const token = reader.peek();
        if (token === Token.String) return form.parse(reader.readString());
        if (token !== Token.Other) throw input.mismatch(form.expected);
        // By way of its text, which checks it and copies it.
        return form.parse(this.textOf(reader.inMemory()));
      },
    };
  }

  override keyCodec(): KeyCodec<T> {
    const { form } = this;
    return {
      distinct: form.distinct,
      format: (key) => this.textOf(key),
      parse: (text) => form.parse(text),
      shape: () => this.shape(),
    };
  }

  private textOf(value: unknown): string {
    const { form } = this;
    if (!form.fits(value)) throw wrongType(form.expectedValue ?? form.expected, value);
    return form.format(value);
  }
}
