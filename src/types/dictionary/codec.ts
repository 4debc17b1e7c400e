import { dropIgnored } from '../../classes/ignored';
import { Token } from '../../formats/reader';
import type { Input } from '../../session/input';
import { VALUES, type ReadMeta, type WriteMeta } from '../../session/meta';
import type { Output } from '../../session/output';
import type { Codec } from '../type';
import type { DictionaryForm } from './form';
import { readDictionary } from './read';
import { writeDictionary } from './write';

/** A Map, a ValueMap or a record. */
export class DictionaryCodec implements Codec {
  constructor(private readonly form: DictionaryForm) {}

  write(value: unknown, out: Output, meta?: WriteMeta): void {
    writeDictionary(this.form, value, out, meta);
  }

  read(input: Input, meta?: ReadMeta): unknown {
    const token = input.reader.peek();
    const held = input.reader.instanceInMemory();
    if (held !== undefined) dropIgnored(held, input, this.form.resolver);
    if (meta !== undefined && token === Token.Object && input.isWrapper(meta)) return input.unwrap(VALUES, meta, this);
    return readDictionary(this.form, input, meta);
  }
}
