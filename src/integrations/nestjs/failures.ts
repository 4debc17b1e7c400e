import { BadRequestException, HttpException, InternalServerErrorException, Logger } from '@nestjs/common';
import { isObject, SerializationError, type Issue } from '../../internal';
import { MOST_ISSUES } from '../validation/validate-value';
import type { Handler } from './handler';

const logger = new Logger('Keywise');

type ExceptionClass = new (error: object) => Error;

/** Gateways and microservices pass on only their own exceptions. An application that has one has its package. */
async function exceptionClassOf(transport: 'ws' | 'rpc'): Promise<ExceptionClass | undefined> {
  // Bundlers forgive a missing package only inside `try`.
  try {
    return transport === 'ws'
      ? (await import('@nestjs/websockets')).WsException
      : (await import('@nestjs/microservices')).RpcException;
  } catch {
    return undefined;
  }
}

/** The exception that tells the sender what is wrong with its data. */
export async function refusal(all: readonly Issue[], transport: Handler['transport'], cause?: unknown): Promise<Error> {
  const issues = all.slice(0, MOST_ISSUES);
  const message = issues.map((issue) => `${issue.path}: ${issue.message}`);
  const body = { statusCode: 400, error: 'Bad Request', message, issues };
  const Exception = transport === 'ws' || transport === 'rpc' ? await exceptionClassOf(transport) : undefined;
  return Exception ? new Exception({ status: 'error', ...body }) : new BadRequestException(body, { cause });
}

/** A part of an issue that is not for the client. */
export interface Withheld {
  readonly message: string;
  readonly cause: unknown;
}

/** Logs what a refusal leaves out. A `@Transform` or hook that threw an `HttpException` has chosen the answer instead. */
export function logWithheld(withheld: readonly Withheld[], handler: Handler | undefined): void {
  const chosen = withheld.find(({ cause }) => cause instanceof HttpException);
  if (chosen) throw chosen.cause;
  if (withheld.length === 0) return;
  const text = `${handler?.label ?? 'A pipe'} refused its data. ${withheld.map(({ message }) => message).join(' ')}`;
  const thrown = withheld.find(({ cause }) => cause !== undefined)?.cause;
  if (thrown === undefined) logger.debug(text);
  else logger.error(text, isObject(thrown) && 'stack' in thrown ? thrown.stack : undefined);
}

/** Logs an error from writing. Its path and message may quote keys, so the exception has neither. */
export function writeFailure(error: unknown, handler: Handler): unknown {
  if (!(error instanceof SerializationError)) return error;
  const { stack } = error.cause instanceof Error ? error.cause : error;
  logger.error(`The result of ${handler.label} could not be written. ${String(error)}`, stack);
  return new InternalServerErrorException({ statusCode: 500, message: 'Internal server error' }, { cause: error });
}
