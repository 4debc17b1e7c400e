import {
  Body,
  ClassSerializerInterceptor,
  Controller,
  Post,
  UseInterceptors,
  UsePipes,
  ValidationPipe,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, Reflector } from '@nestjs/core';
import { Args, Field, GraphQLModule, InputType, ObjectType, Query, ResolveField, Resolver } from '@nestjs/graphql';
import { MercuriusDriver } from '@nestjs/mercurius';
import { Exclude } from 'class-transformer';
import { IsEmail } from 'class-validator';
import { KeywiseModule } from 'keywise/nestjs';
import { LEDGER, Ledger, SNAKE } from './support/models';
import { refusedAt, withServer, type Server, type Setup } from './support/server';

@InputType()
class Lookup {
  @Field(() => String) @IsEmail() email!: string;
}

@ObjectType()
class Account {
  @Field(() => String) firstName = 'Ada';
  @Field(() => String, { nullable: true }) @Exclude() password = 'hunter2';
}

@Resolver(() => Account)
class AccountResolver {
  @Query(() => Account) account(@Args('by') _: Lookup) {
    return new Account();
  }

  @ResolveField(() => String) echo(@Args('of') { email }: Lookup) {
    return email;
  }
}

@Controller()
class RestController {
  @Post('ledger') ledger(@Body() body: Ledger) {
    return body;
  }

  @Post('lookup') lookup(@Body() body: Lookup) {
    return body;
  }
}

const imports = [
  KeywiseModule.forRoot(SNAKE),
  GraphQLModule.forRoot({ driver: MercuriusDriver, autoSchemaFile: true }),
];
const provided = [
  { provide: APP_PIPE, useClass: ValidationPipe },
  { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor },
];

async function expectGuarded(server: Server) {
  const ask = async (email: string, fields: string) =>
    (await server.post('/graphql', JSON.stringify({ query: `{ account(by: { email: "${email}" }) { ${fields} } }` })))
      .json;
  const refused = { errors: [{ message: 'Bad Request Exception' }] };
  expect(await ask('ada@example.com', 'firstName password')).toEqual({
    data: { account: { firstName: 'Ada', password: null } },
  });
  expect(await ask('no', 'firstName')).toMatchObject(refused);
  expect(await ask('ada@example.com', 'echo(of: { email: "no" })')).toMatchObject(refused);
}

const start = (setup: Setup, action: (server: Server) => unknown = () => undefined) =>
  withServer('fastify', { imports, controllers: [RestController], providers: [AccountResolver], ...setup }, action);

describe('a GraphQL application', () => {
  it("keeps Nest's global pipe and interceptor", () =>
    start({ controllers: [], providers: [AccountResolver, ...provided] }, expectGuarded));

  it("keeps them off its routes, which take over the pipe's options", () => {
    const prepare = (app) =>
      app
        .useGlobalPipes(new ValidationPipe({ transform: true, whitelist: true, forbidNonWhitelisted: true }))
        .useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
    return start({ prepare }, async (server) => {
      await expectGuarded(server);
      expect((await server.post('/ledger', LEDGER)).text).toBe(LEDGER);
      expect(refusedAt(await server.post('/lookup', '{"email":"ada@example.com","admin":true}'))).toEqual(['$.admin']);
    });
  });

  class OwnPipe extends ValidationPipe {}

  it.each<[string, Setup['prepare']]>([
    ['a subclass', (app) => app.useGlobalPipes(new OwnPipe())],
    [
      'options that hide members',
      (app) =>
        app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector), { strategy: 'excludeAll' })),
    ],
  ])('stops where its routes would lose %s, and says to move it to the resolvers', async (_, prepare) => {
    await expect(start({ prepare })).rejects.toThrow('put it on the resolver classes');
  });

  it('is guarded after following that advice', () => {
    @Resolver(() => Account)
    @UsePipes(OwnPipe)
    @UseInterceptors(ClassSerializerInterceptor)
    class GuardedResolver extends AccountResolver {}
    return start({ providers: [GuardedResolver] }, expectGuarded);
  });
});
