import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import { engineOf, type Serializer } from '../../internal';
import { DEFAULT_SERIALIZER, injectApplication } from './application';
import { currentExchange } from './exchange';
import { checkIfHandMade } from './hand-made';
import { checkPipeOptions, type PipeOptions } from './request/options';
import { isCarrier, OwnPipe } from './request/parameter-type';
import { readParameter } from './request/read';
import { followRequests } from './request/text';
import { checkRequests } from './start-up';

/** The parameters under `@JsonBody` that have a `SerializerPipe` before them. */
const piped = new WeakSet<object>();

/** Stands on each `@JsonBody`, so that without the module or a pipe the body does not reach the handler unchecked. */
export const LAST_RESORT: PipeTransform = {
  transform(value: unknown, metadata: ArgumentMetadata): unknown {
    const exchange = currentExchange.getStore();
    if (exchange?.moduleOptions !== undefined || piped.has(metadata.metatype!)) return value;
    return readParameter(value, metadata, exchange?.serializer ?? DEFAULT_SERIALIZER, {});
  },
};

/**
 * Reads and validates `@Body`, `@Query`, `@Param` and message payloads by their parameters' types. `KeywiseModule` does
 * this everywhere, and steps aside on a route that has a `SerializerPipe` of its own. What such a pipe is not given,
 * it takes from the module.
 *
 * @example
 * app.useGlobalPipes(new SerializerPipe(serializer, { validation: { whitelist: true } }));
 */
export class SerializerPipe extends OwnPipe implements PipeTransform {
  readonly #serializer: Serializer | undefined;
  readonly #options: PipeOptions;

  static {
    injectApplication(this);
  }

  constructor(serializer?: Serializer, options: PipeOptions = {}) {
    super();
    if (serializer !== undefined) engineOf(serializer);
    this.#serializer = serializer;
    this.#options = checkPipeOptions('SerializerPipe', options);
    followRequests();
    checkIfHandMade(this, (application) => checkRequests(this, serializer, application));
  }

  /** Called by Nest. Throws for a mistake in a request's classes, and for a `ValidationPipe` beside this. */
  onModuleInit(): void {
    checkRequests(this, this.#serializer ?? DEFAULT_SERIALIZER);
  }

  /** Called by Nest. */
  transform(value: unknown, metadata: ArgumentMetadata): Promise<unknown> {
    if (isCarrier(metadata.metatype)) piped.add(metadata.metatype!);
    const exchange = currentExchange.getStore();
    const [own, inherited] = [this.#options.validation, exchange?.moduleOptions?.validation];
    const validation = own && inherited ? { ...inherited, ...own } : (own ?? inherited);
    const serializer = this.#serializer ?? exchange?.serializer ?? DEFAULT_SERIALIZER;
    return readParameter(value, metadata, serializer, { ...this.#options, validation });
  }
}
