import type { Member } from '../members/member';
import { declarationError } from '../support/errors';
import { DictionaryForm } from '../types/dictionary/form';
import type { Resolver } from '../types/type';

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
