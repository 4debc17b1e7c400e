import { APP_INTERCEPTOR, APP_PIPE } from '@nestjs/core';
import { Args, Field, GraphQLModule, InputType, ObjectType, Query, Resolver } from '@nestjs/graphql';
import { MercuriusDriver } from '@nestjs/mercurius';
import { IsEmail } from 'class-validator';
import { DictionaryKeys } from 'keywise';
import { Exclude } from 'keywise/class-transformer';
import { ClassSerializerInterceptor, ValidationPipe } from 'keywise/nestjs';
import { serve } from './support/server';

@InputType()
@ObjectType('CountEntry')
class Count {
  @Field(() => Number) key!: number;
  @Field(() => Number) value!: number;
}

@InputType()
class Lookup {
  @Field(() => String) @IsEmail() email!: string;
  @Field(() => [Count]) @DictionaryKeys(Number, { layout: 'pairs' }) counts = new Map<number, number>();
}

@ObjectType()
class Account {
  @Field(() => String, { nullable: true }) @Exclude() password = 'hush';
  @Field(() => [Count]) @DictionaryKeys(Number, { layout: 'pairs' }) counts = new Map<number, number>();
}

@Resolver(() => Account)
class AccountResolver {
  @Query(() => Account) account(@Args('by') { counts }: Lookup) {
    return Object.assign(new Account(), { counts: counts.set(3, counts.get(1)! * 2) });
  }
}

const server = serve('fastify', {
  imports: [GraphQLModule.forRoot({ driver: MercuriusDriver, autoSchemaFile: true })],
  providers: [
    AccountResolver,
    { provide: APP_PIPE, useValue: new ValidationPipe({ transform: true }) },
    { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor },
  ],
});

async function ask(email: string) {
  const query = `{ account(by: { email: "${email}", counts: [{ key: 1, value: 2 }] }) { password counts { key value } } }`;
  return (await server.post('/graphql', JSON.stringify({ query }))).json;
}

test("the drop-ins read a resolver's arguments and write its result", async () => {
  const counts = [
    { key: 1, value: 2 },
    { key: 3, value: 4 },
  ];
  expect(await ask('a@example.com')).toEqual({ data: { account: { password: null, counts } } });
});

test("the drop-in pipe validates a resolver's arguments", async () => {
  expect((await ask('no')).errors[0].message).toBe('Bad Request Exception');
});
