import { ContractError, declarationError } from '../support/errors';
import { Fault } from '../support/fault';

/** Gathers a class's mistakes, so that they are reported together. */
export class Mistakes {
  private readonly messages: Set<string>;
  private cause: unknown;

  constructor(earlier?: Mistakes) {
    this.messages = new Set(earlier?.messages);
    this.cause = earlier?.cause;
  }

  add(message: string, cause?: unknown): void {
    this.messages.add(message);
    this.cause ??= cause;
  }

  /** The action's result, or nothing if it failed. `where` is a class or member: `Survey.answers`. */
  attempt<T>(where: string, action: () => T): T | undefined {
    try {
      return action();
    } catch (error) {
      if (error instanceof ContractError)
        for (const { message } of error.issues) this.add(`${where}: ${message}`, error.cause);
      else if (error instanceof Fault) this.add(`${where}: ${error.message}${error.advice}`, error.cause);
      else this.add(`${where}: a declaration threw ${String(error)}.`, error);
      return undefined;
    }
  }

  throwIfAny(): void {
    if (this.messages.size > 0) throw declarationError([...this.messages], this.cause);
  }
}
