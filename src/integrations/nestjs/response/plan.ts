import type { ClassSerializerContextOptions } from '@nestjs/common';
import * as common from '@nestjs/common';
import {
  cached,
  defined,
  describeLater,
  EachType,
  resolveType,
  type Call,
  type Serializer,
  type SerializerOptions,
} from '../../../internal';
import { KEYS, metadata, type Handler } from '../handler';
import { variantOf } from '../variants';

/** How one handler's results are written, by its `@JsonResponse` and Nest's `@SerializeOptions`. */
export interface ResponsePlan {
  readonly serializer: Serializer;
  readonly call: Call;
  /** For what interceptors have made of the result. What narrows the result would empty an envelope around it. */
  readonly laterCall: Call;
}

/** Its interceptor reads a result into the `type` of `@SerializeOptions` without the route's groups. */
const IS_NESTJS_10 = !('IntrinsicException' in common);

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
  const laterCall = { ...defined({ groups, version }), ...defined(declared?.call ?? {}), type: undefined };
  // The `type` of `@SerializeOptions` is that of the result, or of its elements.
  const narrowing: Call = declared
    ? { type: declared.type, declaredOnly: true }
    : {
        type: type && describeLater(() => new EachType(resolveType(type))),
        writesUntypedObjectsEmpty: strategy === 'excludeAll',
        inputRulesLackGroups: IS_NESTJS_10,
      };
  const call = { ...laterCall, ...narrowing, excludePrefixes, inputRulesOf: type };
  return { serializer: variantOf(serializer, changes), call, laterCall };
}
