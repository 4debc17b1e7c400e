import { declarationError } from '../../support/errors';
import { quote } from '../../support/wording';
import { shapeOfType, TypeNode, type Codec, type WireShape } from '../type';

/** Inside a member's type, the place of a type that a sibling member chooses. The member's class fills it. */
export class ByMemberType extends TypeNode {
  readonly kind = 'byMember';

  constructor(
    /** The sibling's wire name. */
    readonly sibling: string,
    /** By the text of the sibling's value. */
    readonly choices: ReadonlyMap<string, TypeNode>,
    readonly fallback: TypeNode | undefined,
  ) {
    super();
  }

  fits(value: unknown): boolean {
    return this.children().some((node) => node.fits(value));
  }

  shape(): WireShape {
    return { kind: 'anyOf', alternatives: [...new Set(this.children())].map(shapeOfType) };
  }

  /** A member's type is checked with this one still in it, so only its use is a mistake. */
  codec(): Codec {
    const refuse = (): never => {
      throw declarationError(`t.byMember needs its sibling ${quote(this.sibling)}, so it can only be a member's type.`);
    };
    return { write: refuse, read: refuse };
  }

  override children(): readonly TypeNode[] {
    return [...this.choices.values(), ...(this.fallback ? [this.fallback] : [])];
  }

  override withChildren(change: (child: TypeNode) => TypeNode): TypeNode {
    const choices = new Map(Array.from(this.choices, ([label, node]) => [label, change(node)]));
    return new ByMemberType(this.sibling, choices, this.fallback && change(this.fallback));
  }
}

/** The first place in a type that a sibling chooses. */
export function findByMember(node: TypeNode): ByMemberType | undefined {
  if (node instanceof ByMemberType) return node;
  return node.children().reduce<ByMemberType | undefined>((found, child) => found ?? findByMember(child), undefined);
}
