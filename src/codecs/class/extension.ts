import type { Member } from '../../contract/member';
import { declarationError } from '../../errors';
import type { Resolver } from '../../session/codec';
import { DictionaryForm } from '../dictionary/form';

/** The dictionary behind `@JsonExtensionData`. Where nothing says what it is read into, that is a plain object. */
export function extensionForm({ types }: Member, resolver: Resolver): DictionaryForm {
  const node = types.read;
  if (node.kind !== 'dictionary' || node.key?.kind !== 'string')
    throw declarationError('@JsonExtensionData needs a Map or a record with string keys.');
  return new DictionaryForm(
    { ...node, options: { container: 'record', ...node.options, keyPolicy: 'none', layout: 'object' } },
    resolver,
  );
}
