import type { ClassSerializerContextOptions } from '@nestjs/common';
import {
  cached,
  defined,
  describeLater,
  EachType,
  resolveType,
  type Call,
  type Serializer,
  type SerializerOptions,
  type Type,
} from '../../../internal';
import { KEYS, metadata, type Handler } from '../handler';
import { variantOf } from '../variants';

/** How one handler's results are written, by its `@JsonResponse` and Nest's `@SerializeOptions`. */
export interface ResponsePlan {
  readonly serializer: Serializer;
  readonly call: Call;
}

const plans = new WeakMap<Serializer, WeakMap<Handler, ResponsePlan>>();

export function responsePlan(serializer: Serializer, handler: Handler): ResponsePlan {
  const byHandler = cached(plans, serializer, () => new WeakMap<Handler, ResponsePlan>());
  return cached(byHandler, handler, () => makePlan(serializer, handler));
}

export function serializeOptionsOf(handler: Handler): ClassSerializerContextOptions {
  return handler.own(KEYS.serializeOptions) ?? metadata(KEYS.serializeOptions, handler.owner) ?? {};
}

function makePlan(serializer: Serializer, handler: Handler): ResponsePlan {
  const { declared } = handler;
  const { type, groups, version, excludePrefixes, strategy, excludeExtraneousValues, enableCircularCheck } =
    serializeOptionsOf(handler);
  const changes: SerializerOptions = {
    ...((strategy === 'excludeAll' || excludeExtraneousValues) && { members: 'declared' }),
    ...(enableCircularCheck && { references: 'ignoreCycles' }),
  };
  return {
    serializer: variantOf(serializer, changes),
    call: {
      ...defined({ groups, version, excludePrefixes, type: type && oneOrMany(type), readsFirstAs: type }),
      ...(strategy === 'excludeAll' && !declared && { emptiesPlain: true }),
      ...(declared && { ...defined(declared.call), type: declared.type, declaredOnly: true }),
    },
  };
}

/** The `type` of `@SerializeOptions` is that of the result, or of its elements. */
function oneOrMany(type: unknown): Type {
  return describeLater(() => new EachType(resolveType(type)));
}
