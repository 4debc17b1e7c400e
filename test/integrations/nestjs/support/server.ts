import { once } from 'node:events';
import { createServer, type AddressInfo } from 'node:net';
import * as common from '@nestjs/common';
import { Module, type INestApplication, type ModuleMetadata, type NestApplicationOptions } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { ExpressAdapter } from '@nestjs/platform-express';
import { FastifyAdapter } from '@nestjs/platform-fastify';

export const IS_NESTJS_10 = !('IntrinsicException' in common);
export const IS_NESTJS_12 = 'StandardSchemaValidationPipe' in common;

export const PLATFORMS = ['express', 'fastify'] as const;
export type Platform = (typeof PLATFORMS)[number];

export interface Setup extends ModuleMetadata {
  readonly options?: NestApplicationOptions;
  /** What main.ts would do before it listens. */
  readonly prepare?: (app: INestApplication) => unknown;
}

export interface Answer {
  readonly status: number;
  readonly headers: Headers;
  readonly text: string;
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- tests look into it freely
  readonly json: any;
}

export function moduleOf({ imports, controllers, providers }: ModuleMetadata) {
  @Module({ imports, controllers, providers })
  class AppModule {}
  return AppModule;
}

export function adapterOf(platform: Platform) {
  return platform === 'express' ? new ExpressAdapter() : new FastifyAdapter();
}

/** Nest has one logger for all applications. */
export const loggedErrors: string[] = [];

/** A real application that listens on loopback. */
export class Server {
  app!: INestApplication;
  url = '';

  async start(platform: Platform, setup: Setup) {
    const ignore = () => undefined;
    const logger = { log: ignore, warn: ignore, error: (message) => loggedErrors.push(String(message)) };
    const options = { logger, abortOnError: false, forceCloseConnections: true, ...setup.options };
    this.app = await NestFactory.create(moduleOf(setup), adapterOf(platform), options);
    await setup.prepare?.(this.app);
    await this.app.listen(0, '127.0.0.1');
    this.url = await this.app.getUrl();
    return this;
  }

  async get(path: string, init?: RequestInit): Promise<Answer> {
    const response = await fetch(this.url + path, { redirect: 'manual', ...init });
    const { status, headers } = response;
    const text = await response.text();
    return {
      status,
      headers,
      text,
      get json() {
        return JSON.parse(text);
      },
    };
  }

  post(path: string, body: string | Uint8Array, headers = {}) {
    return this.get(path, {
      method: 'POST',
      body: body as string,
      headers: { 'content-type': 'application/json', ...headers },
    });
  }
}

/** A server that runs while the tests of the enclosing block do. */
export function serve(platform: Platform, setup: Setup) {
  const server = new Server();
  beforeAll(() => server.start(platform, setup));
  afterAll(() => server.app.close());
  return server;
}

/** Runs an action against a server of its own. */
export async function withServer(platform: Platform, setup: Setup, action: (server: Server) => unknown) {
  const server = new Server();
  try {
    await action(await server.start(platform, setup));
  } finally {
    await server.app?.close();
  }
}

/** The paths of a 400's issues. */
export function refusedAt({ status, json }: Answer) {
  expect(status).toBe(400);
  return json.issues.map(({ path }) => path);
}

/** An address on loopback for a microservice. NestJS 10 cannot say which port it was given for 0. */
export async function freeTcpAddress() {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  return { host: '127.0.0.1', port };
}
