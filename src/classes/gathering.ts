import type { Contract } from '../members/contract';
import { Layout } from '../members/layout';
import { wirePath, type Member } from '../members/member';
import { unescapeName, type Tag, type WriteMeta } from '../session/meta';
import type { Output, ValueWriter } from '../session/output';
import { Fault } from '../support/fault';
import { quote } from '../support/wording';
import { writePieces, type Piece } from './arrange';
import { runHooks } from './instances';
import { inputOrders, type InputOrder } from './source-order';

const TAG_WRITER: ValueWriter = { write: (tag: Tag, out) => out.tag(tag) };

/** Collects what one object will have, where an order or a layout keeps its members from being written as they come. */
export class Gathering {
  constructor(
    /** That of the outermost class. */
    private readonly layout: Layout | undefined,
    /** How the instance whose members are being gathered was read. */
    readonly source?: InputOrder,
    readonly pieces: Piece[] = [],
    /** The inlined instances, whose last hooks run when the whole object is written. */
    readonly inlined: [Contract, object][] = [],
    /** The inlined members that lead to the instance. */
    private readonly within: readonly Member[] = [],
  ) {}

  /** The same gathering, for the members of an inlined instance. */
  inside(member: Member, instance: object): Gathering {
    const { layout, source, pieces, inlined, within } = this;
    return new Gathering(layout, source && inputOrders.get(instance), pieces, inlined, [...within, member]);
  }

  pathOf(member: Member): string[] {
    return wirePath(member, this.within.map(({ prefix }) => prefix).join(''));
  }

  /** Opens the object with the metadata that must stand first. Its other tags take their turn among the members. */
  begin({ order }: Contract, out: Output, meta: WriteMeta | undefined): void {
    const { members = [], reserved = [] } = meta ?? {};
    const leading = members.filter(([wireName, value]) => {
      const name = unescapeName(wireName, meta);
      // .NET reads its metadata only at the start.
      if (reserved.includes(wireName) || (order === 'sorted' ? name === '$type' : !this.source?.names.has(name)))
        return true;
      this.pieces.push({ path: [name], value, codec: TAG_WRITER });
      return false;
    });
    out.beginObject({ members: leading, reserved });
  }

  /** Refuses a property that only its instance shows, if the layout has no place for it or has another member there. */
  add(member: Member, value: unknown, codec: ValueWriter): void {
    const { layout, within } = this;
    const path = this.pathOf(member);
    const place = layout?.at(path);
    const isOwn =
      place === undefined
        ? within.length === 0
        : !(place instanceof Layout) &&
          (!place.isUsed || (place.member.key === member.key && place.within.length === within.length));
    if (isOwn) this.pieces.push({ path, value, codec });
    else {
      throw new Fault('key_collision', `The property ${quote(member.key)} would not be read back from here.`)
        .advise('Decorate it with @JsonProperty or @JsonIgnore.')
        .ofContainer()
        .below(...path);
    }
  }

  write({ order }: Contract, out: Output, meta: WriteMeta | undefined): void {
    writePieces(this.pieces, out, order, this.source?.names, meta);
    for (const [{ hooks, type }, instance] of this.inlined) runHooks(hooks.serialized, type, instance, out);
  }
}
