import type { Order } from '../options/rules';
import { escapeName, type WriteMeta } from '../session/meta';
import type { Output, ValueWriter } from '../session/output';
import { Fault } from '../support/fault';
import { compareNames } from '../support/order';
import { cached } from '../support/values';
import { quote } from '../support/wording';
import { compareAsProperties } from '../types/dictionary/entry-order';
import type { InputNames } from './source-order';

/** A member, a tag or an extra that is ready to be written. */
export interface Piece {
  readonly path: readonly string[];
  readonly value: unknown;
  readonly codec: ValueWriter;
}

/** Writes pieces into the open object in this order. Those whose paths start alike share an object. */
export function writePieces(
  pieces: readonly Piece[],
  out: Output,
  order: Order,
  source: InputNames | undefined,
  meta?: WriteMeta,
  depth = 0,
): void {
  const { writer } = out;
  const groups = new Map<string, Piece[]>();
  for (const name of source?.keys() ?? []) groups.set(name, []);
  for (const piece of pieces) cached(groups, piece.path[depth] ?? '', (): Piece[] => []).push(piece);
  const named = Array.from(groups, ([name, group]) => ({
    text: escapeName(name, meta),
    group,
    below: source?.get(name),
  }));
  if (order === 'sorted') named.sort((a, b) => compareNames(a.text, b.text));
  // The order that a JavaScript object will show, so that no `$ref` comes to stand before its `$id`.
  if (out.preserves && !writer.keepsOrder) named.sort((a, b) => compareAsProperties(a.text, b.text));
  for (const { text, group, below } of named) {
    // An object on the members' paths stays, although none of them is in it.
    if (group.length === 0 && below === undefined) continue;
    const piece = group.find(({ path }) => path.length === depth + 1);
    const checkpoint = out.checkpoint();
    try {
      writer.name(text);
      if (piece && group.length > 1) throw new Fault('key_collision', `Two members have the name ${quote(text)}.`);
      if (piece ? piece.value === null : group.length === 0 && below === null) writer.null();
      else if (piece) piece.codec.write(piece.value, out);
      else {
        writer.beginObject();
        writePieces(group, out, order, below ?? undefined, undefined, depth + 1);
        writer.endObject();
      }
    } catch (error) {
      out.recover(error, checkpoint);
    }
  }
}
