import { BadRequestException, HttpException, InternalServerErrorException, Logger } from '@nestjs/common';
import { ReadError, SerializationError, type Issue } from '../../internal';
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
export async function refusal(
  issues: readonly Issue[],
  transport: Handler['transport'],
  cause?: unknown,
): Promise<Error> {
  const message = issues.map((issue) => `${issue.path}: ${issue.message}`);
  const body = { statusCode: 400, error: 'Bad Request', message, issues };
  const Exception = transport === 'ws' || transport === 'rpc' ? await exceptionClassOf(transport) : undefined;
  return Exception ? new Exception({ status: 'error', ...body }) : new BadRequestException(body, { cause });
}

/** What to throw for an error from reading. A `@Transform` or hook that threw an `HttpException` chose the answer. */
export async function readFailure(error: unknown, transport: Handler['transport']): Promise<unknown> {
  if (!(error instanceof ReadError)) return error;
  return error.cause instanceof HttpException ? error.cause : refusal(error.issues, transport, error);
}

/** Logs an error from writing. Its path and message may quote keys, so the exception has neither. */
export function writeFailure(error: unknown, handler: Handler): unknown {
  if (!(error instanceof SerializationError)) return error;
  const { stack } = error.cause instanceof Error ? error.cause : error;
  logger.error(`The result of ${handler.label} could not be written. ${String(error)}`, stack);
  return new InternalServerErrorException({ statusCode: 500, message: 'Internal server error' }, { cause: error });
}
