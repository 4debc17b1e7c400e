import { KeywiseModule } from 'keywise/nestjs';
import { withServer } from './support/server';
import { danglingIn, documentsOf, ref, schemaIn } from './support/swagger';
import { buildWithPlugin } from './support/swagger-plugin';

const load = buildWithPlugin({
  'user.entity': `
    export class Entity {
      firstName: string = 'Ann';
      hash: string = 'secret';
    }`,
  'user.dto': `
    import * as swagger from '@nestjs/swagger';
    import { Type } from 'class-transformer';

    export class View {
      /** As on the passport */
      firstName!: string;
    }
    export class Page {
      data!: View;
    }
    export class Reply {
      data!: object;
    }
    export class Settings {
      theme: string = 'light';
      @Type(() => View) owner!: View;
    }
    export class Changes extends (swagger.DeepPartialType ?? swagger.PartialType)(Settings) {}`,
  'users.controller': `
    import { Body, Controller, Get, HttpCode, Post, SerializeOptions } from '@nestjs/common';
    import { ApiOkResponse } from '@nestjs/swagger';
    import { t } from 'keywise';
    import { JsonResponse } from 'keywise/nestjs';
    import { Changes, Page, Reply, View } from './user.dto';
    import { Entity } from './user.entity';

    @Controller()
    export class Users {
      @Get('one') @JsonResponse(View) one(): Entity { return new Entity(); }
      @Get('later') @JsonResponse(View) async later(): Promise<Entity> { return new Entity(); }
      @Get('unstated') @JsonResponse(View) unstated() { return new Entity(); }
      @Get('loose') @JsonResponse(View) loose(): any { return new Entity(); }
      @Get('accepted') @HttpCode(202) @JsonResponse(View) accepted(): Entity { return new Entity(); }
      @Get('many') @JsonResponse([View]) async many(): Promise<Entity[]> { return [new Entity()]; }
      @Get('by-name') @JsonResponse(t.record(String, View)) byName(): Record<string, Entity> { return {}; }
      @Get('options') @SerializeOptions({ type: View }) options(): Entity[] { return [new Entity()]; }

      @Get('page') @JsonResponse(View) @ApiOkResponse({ type: Page }) async page() { return new Entity(); }
      @Get('reply') @ApiOkResponse({ type: Reply }) @JsonResponse(View) async reply() { return new Entity(); }
      @Get('noted') @JsonResponse(View) @ApiOkResponse({ type: Reply, description: 'Wrapped' }) async noted() {}
      @Get('other') @JsonResponse(View) @ApiOkResponse({ type: Reply }) other(): Entity { return new Entity(); }

      @Post('changes') changes(@Body() changes: Changes): string[] {
        return Object.keys(changes).filter((key) => changes[key] !== undefined);
      }
    }`,
});

const setup = {
  imports: [KeywiseModule.forRoot({ namingPolicy: 'snake_case' })],
  controllers: [load('users.controller').Users],
};

describe("an application built with Swagger's compiler plugin", () => {
  let theirs, ours;
  const resultAt = (document, path: string) => schemaIn(Object.values(document.paths[path].get.responses)[0]);

  beforeAll(async () => {
    ({ theirs, ours } = await documentsOf(setup));
  });

  it.each(['/one', '/later', '/unstated', '/accepted'])(
    'describes %s by @JsonResponse, not by its return type',
    (path) => {
      expect(resultAt(theirs, path)).toEqual(ref('Entity'));
      expect(resultAt(ours, path)).toEqual(ref('View'));
    },
  );

  it.each([
    ['/loose', ref('View')],
    ['/many', { type: 'array', items: ref('View') }],
    ['/options', { type: 'array', items: ref('View') }],
    ['/by-name', { type: 'object', additionalProperties: ref('View') }],
  ])('describes %s by what is written', (path, schema) => {
    expect(resultAt(ours, path)).toEqual(schema);
  });

  it.each([
    ['/page', 'Page'],
    ['/reply', 'Reply'],
    ['/noted', 'Reply'],
    ['/other', 'Reply'],
  ])('keeps the envelope that the user states for %s', (path, name) => {
    expect(resultAt(ours, path)).toEqual(ref(name));
  });

  it("has the plugin's notes under wire names, and nothing of the entity", () => {
    expect(ours.components.schemas.View).toEqual({
      type: 'object',
      properties: { first_name: { type: 'string', description: 'As on the passport' } },
      required: ['first_name'],
    });
    expect(JSON.stringify(ours)).not.toContain('hash');
    expect(danglingIn(ours)).toEqual([]);
  });

  it('requires no more of a partial class than Swagger does', () => {
    const requiredIn = ({ components: { schemas } }) =>
      [schemas.Changes, schemas[schemas.Changes.properties.owner.$ref.split('/').at(-1)]].map(
        ({ required = [] }) => required.length,
      );
    expect(requiredIn(ours)).toEqual(requiredIn(theirs));
  });

  it('sends and reads what its document says', () =>
    withServer('express', setup, async (server) => {
      expect((await server.get('/later')).json).toEqual({ first_name: 'Ann' });
      expect((await server.post('/changes', '{}')).json).toEqual([]);
    }));
});
