import type { INestApplication } from '@nestjs/common';
import { NestFactory } from '@nestjs/core';
import { DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { withSchemas } from 'keywise/nestjs';
import { adapterOf, moduleOf, type Setup } from './server';

export const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

export const schemaIn = (part) => part.content['application/json'].schema;

/** Swagger's own document of an application, and what `withSchemas` makes of it. */
export async function documentsOf(setup: Setup, documentOptions = {}) {
  const options = { logger: false as const, abortOnError: false, ...setup.options };
  const app: INestApplication = await NestFactory.create(moduleOf(setup), adapterOf('express'), options);
  try {
    await setup.prepare?.(app);
    const theirs = SwaggerModule.createDocument(app, new DocumentBuilder().build(), documentOptions);
    return JSON.parse(JSON.stringify({ theirs, ours: withSchemas(app, theirs) }));
  } finally {
    await app.close();
  }
}

/** The references of a document, those of discriminators too, that lead nowhere. */
export function danglingIn(document): string[] {
  const references: string[] = JSON.stringify(document).match(/(?<=")#\/[^"]*/g) ?? [];
  return references.filter((to) => !Object.keys(document.components.schemas).some((name) => ref(name).$ref === to));
}
