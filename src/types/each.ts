import { Token } from '../formats/reader';
import { isMap, isSet } from '../support/value-kind';
import { isArray, isLeftOut } from '../support/values';
import { DictionaryType } from './dictionary/dictionary';
import { ArrayType } from './lists/array';
import { SetType } from './lists/set';
import { readOrNull } from './nullable';
import { shapeOfType, TypeNode, type Codec, type Resolver, type WireShape } from './type';

/** class-transformer's `@Type`: null, one value, or collections of them to any depth. */
export class EachType extends TypeNode {
  readonly kind = 'each';
  override readonly structure = 'any';

  constructor(readonly inner: TypeNode) {
    super();
  }

  fits(): boolean {
    return true;
  }

  shape(resolver: Resolver): WireShape {
    return { kind: 'anyOf', alternatives: [shapeOfType(this.inner), new ArrayType(this.inner).shape(resolver)] };
  }

  codec(resolver: Resolver): Codec {
    const inner = resolver.codec(this.inner);
    // Their codecs hold this one, so they are asked for on use.
    const [array, set] = [new ArrayType(this), new SetType(this)];
    const map = new DictionaryType(undefined, this, { container: 'map' });
    return {
      write(value, out): void {
        const collection = isArray(value) ? array : isMap(value) ? map : isSet(value) ? set : undefined;
        if (value === null || isLeftOut(value)) out.writer.null();
        else (collection ? resolver.codec(collection) : inner).write(value, out);
      },
      read(input, meta): unknown {
        const token = input.reader.peek();
        const isList = token === Token.Array || (token === Token.Object && input.isWrapper(meta));
        const collection = isMap(input.reader.inMemory()) ? map : isList ? array : undefined;
        return readOrNull(collection ? resolver.codec(collection) : inner, input, meta);
      },
    };
  }

  override children(): readonly TypeNode[] {
    return [this.inner];
  }

  override withChildren(change: (child: TypeNode) => TypeNode): TypeNode {
    return new EachType(change(this.inner));
  }
}
