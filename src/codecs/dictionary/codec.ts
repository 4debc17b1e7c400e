import { Token } from '../../formats/reader';
import type { Codec } from '../../session/codec';
import { VALUES, type ReadHead, type WriteHead } from '../../session/head';
import type { Input } from '../../session/input';
import type { Output } from '../../session/output';
import { dropIgnored } from '../class/ignored';
import type { DictionaryForm } from './form';
import { readDictionary } from './read';
import { writeDictionary } from './write';

/** A Map, a ValueMap or a record. */
export class DictionaryCodec implements Codec {
  constructor(private readonly form: DictionaryForm) {}

  write(value: unknown, out: Output, head?: WriteHead): void {
    writeDictionary(this.form, value, out, head);
  }

  read(input: Input, head?: ReadHead): unknown {
    const token = input.reader.peek();
    const live = input.reader.liveInstance();
    if (live !== undefined) dropIgnored(live, input, this.form.resolver);
    if (head !== undefined && token === Token.Object && input.isWrapper(head)) return input.unwrap(VALUES, head, this);
    return readDictionary(this.form, input, head);
  }
}
