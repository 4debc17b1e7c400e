import { ByMemberNode } from '../classes/by-member-node';
import type { Contract } from '../members/contract';
import { declarationError } from '../support/errors';
import { quote } from '../support/wording';
import { shapeOfType, type Codec, type TypeNode, type WireShape } from '../types/type';
import { SiblingChoice } from './sibling-choice';

/** Inside a member's type, the place of a type that a sibling member chooses. The member's class fills it. */
export class ByMemberType extends ByMemberNode {
  choiceFor(whole: TypeNode, key: string, contract: Contract): SiblingChoice {
    return new SiblingChoice(whole, this, key, contract);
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
