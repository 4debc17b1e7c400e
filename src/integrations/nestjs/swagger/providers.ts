import type { ModulesContainer } from '@nestjs/core';
import { isObject, tagOf, type Class } from '../../../internal';

/** What Nest keeps of a provider. For a factory, `metatype` is the function and `inject` is set. */
interface Provider {
  readonly instance: unknown;
  readonly metatype: unknown;
  readonly inject?: readonly unknown[] | null;
}

/** Finds an application's providers. `app.get` would end the process for one that is not there. */
export class Providers {
  private readonly made = new Map<unknown, unknown>();

  constructor(private readonly modules: ModulesContainer) {}

  has(token: Class): boolean {
    return this.find(token) !== undefined;
  }

  /**
   * A provider's instance. Under `preview: true` Nest makes none, so its factory is run here, if it is synchronous and
   * needs only values and other such factories.
   */
  get<T>(token: Class<T>): T | undefined {
    return (this.find(token)?.instance ?? this.make(token)) as T | undefined;
  }

  private find(token: unknown): Provider | undefined {
    return [...this.modules.values()].map(({ providers }) => providers.get(token as Class)).find(Boolean);
  }

  private make(token: unknown): unknown {
    if (!this.made.has(token)) {
      // Set first, which ends a circle of factories.
      this.made.set(token, undefined);
      const provider = this.find(token);
      this.made.set(token, provider && this.run(provider));
    }
    return this.made.get(token);
  }

  private run({ instance, metatype: factory, inject }: Provider): unknown {
    if (typeof factory !== 'function') return instance;
    // In a preview, a class's instance is an empty object on which no constructor has run.
    if (!inject) return undefined;
    if (isObject(instance)) return instance;
    const args = inject.map((token) => this.make(token));
    if (args.includes(undefined) || tagOf(factory) === 'AsyncFunction') return undefined;
    const result: unknown = Reflect.apply(factory, undefined, args);
    if (!(isObject(result) && 'then' in result)) return result;
    Promise.resolve(result).catch(() => undefined);
    return undefined;
  }
}
