import type { Member } from '../members/member';
import { declarationError } from '../support/errors';
import { DictionaryType } from '../types/dictionary/dictionary';
import { DictionaryForm } from '../types/dictionary/form';
import { STRING_TYPE } from '../types/scalars/string';
import type { Codec, Resolver } from '../types/type';

/** The dictionary behind `@JsonExtensionData`. Where nothing says what it is read into, that is a plain object. */
export function extensionForm({ types }: Member, resolver: Resolver): DictionaryForm {
  const node = types.read;
  if (!(node instanceof DictionaryType) || node.key !== STRING_TYPE)
    throw declarationError('@JsonExtensionData needs a Map or a record with string keys.');
  const values = resolver.codec(node.value);
  // An extra may be null on the way out, like any member.
  const write: Codec['write'] = (value, out) => (value === null ? out.writer.null() : values.write(value, out));
  return new DictionaryForm(
    node.withOptions({ keyPolicy: 'none', layout: 'object' }, { container: 'record' }),
    resolver,
    {
      write,
      read: (input, meta) => values.read(input, meta),
    },
  );
}
