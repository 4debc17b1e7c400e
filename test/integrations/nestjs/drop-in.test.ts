import {
  Body,
  Controller,
  Get,
  Injectable,
  ParseArrayPipe,
  Post,
  Query,
  SerializeOptions,
  UnprocessableEntityException,
  UseInterceptors,
  UsePipes,
  ValidationPipe as NestPipe,
  type ArgumentMetadata,
  type ValidationError,
} from '@nestjs/common';
import { APP_INTERCEPTOR, APP_PIPE, NestFactory, Reflector } from '@nestjs/core';
import { ClientProxyFactory, MessagePattern, Payload, RpcException, Transport } from '@nestjs/microservices';
import { IsEmail, IsInt, IsObject, IsOptional, Min, ValidateNested } from 'class-validator';
import {
  DictionaryKeys,
  DictionaryValues,
  JsonIgnore,
  JsonObject,
  JsonProperty,
  JsonType,
  Serializer,
  t,
} from 'keywise';
import { Exclude, Transform, Type } from 'keywise/class-transformer';
import {
  ClassSerializerInterceptor,
  JsonBody,
  JsonResponse,
  KeywiseModule,
  SerializerInterceptor,
  SerializerPipe,
  ValidationPipe,
  type ValidationPipeOptions,
} from 'keywise/nestjs';
import { firstValueFrom } from 'rxjs';
import { freeTcpAddress, moduleOf, PLATFORMS, serve, withServer } from './support/server';

enum Size {
  Small,
  Large,
}

class Price {
  @Min(1) amount = 1;
  @Exclude({ toPlainOnly: true }) @IsOptional() margin?: number;
}

class Product {
  @IsEmail() owner = 'a@example.com';
  @DictionaryKeys(Size) @Type(() => Price) @IsObject() @ValidateNested() prices = new Map<Size, Price>();
  @DictionaryKeys(Number) @DictionaryValues(Number) counts = new Map<number, number>();
  @JsonIgnore() secret = 'hush';
}

const BODY = { type: 'body' } as const;
const read = (type, data: unknown, options: ValidationPipeOptions = { transform: true }) =>
  new ValidationPipe(options).transform(data, { ...BODY, metatype: type });
const messages = (type, data: unknown, options?: ValidationPipeOptions) =>
  read(type, data, options).then(
    () => [],
    (error) => error.getResponse().message,
  );

describe('the pipe', () => {
  test('hands over typed keys under transform, and whitelist keeps the members and their entries', async () => {
    const data = { prices: { Large: { amount: 2, other: 1 } }, counts: { 5: 6 }, other: 1 };
    const product = await read(Product, data, { transform: true, whitelist: true });
    expect(product).toStrictEqual(
      Object.assign(new Product(), {
        prices: new Map([[Size.Large, Object.assign(new Price(), { amount: 2 })]]),
        counts: new Map([[5, 6]]),
      }),
    );
  });

  test('forbids an unknown member inside a dictionary', async () => {
    const options = { whitelist: true, forbidNonWhitelisted: true };
    expect(await messages(Product, { prices: { Large: { other: 1 } } }, options)).toEqual([
      'prices.Large.property other should not exist',
    ]);
  });

  test('hands over the checked wire data without transform, less the ignored members', async () => {
    class Signup {
      @DictionaryKeys(Size) sizes = new Map();
      @JsonProperty({ access: 'writeOnly' }) password?: string;
      @JsonProperty({ access: 'readOnly' }) role = 'user';
      @JsonIgnore() admin = false;
    }
    const data = () => ({ sizes: { Small: 1 }, password: 'p', role: 'root', admin: true });
    for (const options of [{}, { whitelist: true }])
      expect(await read(Signup, data(), options)).toEqual({ sizes: { Small: 1 }, password: 'p' });
  });

  test("lists a fault beside class-validator's errors, by wire key", async () => {
    const data = { owner: 'no', prices: { Huge: {}, Large: { amount: 0 } }, counts: { 1: 'x' } };
    expect(await messages(Product, data)).toEqual([
      'owner must be an email',
      'prices.Large.amount must not be less than 1',
      expect.stringMatching(/^prices\.Huge: "Huge" is not .*Small/),
      'counts.1: Expected a number, found a string.',
    ]);
  });

  test('gives exceptionFactory a ValidationError with the code, and drops the constraints of what could not be read', async () => {
    class Cart {
      @Type(() => Product) @ValidateNested() items: Product[] = [];
    }
    const errors = await read(Cart, { items: [{}, { prices: 5 }] }, { exceptionFactory: (found) => found }).catch(
      (found) => found,
    );
    const [error] = errors[0].children[0].children;
    expect([errors[0].property, errors[0].children[0].property, error.constructor.name]).toEqual([
      'items',
      '1',
      'ValidationError',
    ]);
    expect({ ...error }).toMatchObject({ property: 'prices', value: 5, children: [] });
    expect(error.constraints).toEqual({ wrong_type: expect.stringMatching(/^prices: Expected .*, found a number\.$/) });
  });

  test('words a fault so that nestjs-i18n finds no arguments in it', async () => {
    expect(String(await messages(Product, { prices: { 'a|b': {} } }))).not.toContain('|');
  });

  test('validates the entries of a record', async () => {
    class Menu {
      @JsonType(t.record(Size, Price)) @ValidateNested() prices = {};
      @JsonType(t.record(String, Number)) @IsInt({ each: true }) stock = {};
    }
    expect(
      await messages(
        Menu,
        { prices: { Small: { amount: 1 } }, stock: { a: 1 } },
        { transform: true, whitelist: true, forbidNonWhitelisted: true },
      ),
    ).toEqual([]);
    expect(await messages(Menu, { prices: { Small: { amount: 0 } }, stock: { a: 0.5 } })).toEqual([
      'prices.Small.amount must not be less than 1',
      'each value in stock must be an integer number',
    ]);
  });

  test("reads a class that is wholly keywise's", async () => {
    @JsonObject({ namingPolicy: 'snake_case' })
    class Person {
      @IsInt() shoeSize!: number;
      @IsEmail() mailAddress!: string;
      @JsonIgnore() admin = false;
    }
    const good = { shoe_size: 4, mail_address: 'a@example.com' };
    expect(await read(Person, good)).toMatchObject({ shoeSize: 4 });
    expect(await read(Person, { ...good, admin: true }, {})).toEqual(good);
    expect(await messages(Person, { shoe_size: 'x', mail_address: 'no' })).toEqual([
      'mailAddress must be an email',
      'shoeSize: Expected a number, found a string.',
    ]);
    expect(await messages(Person, 'text')).toContainEqual(expect.stringMatching(/^body: Expected an object/));
  });

  test("lets a @Transform's exception choose the answer", async () => {
    class Guarded {
      @DictionaryKeys(Number)
      @Transform(() => {
        throw new UnprocessableEntityException();
      })
      counts = new Map();
    }
    await expect(read(Guarded, { counts: {} })).rejects.toBeInstanceOf(UnprocessableEntityException);
  });

  test.each([500, 2_000, 40_000])(
    'answers data that is %i levels deep without overflowing the stack',
    async (depth) => {
      class Chain {
        @Type(() => Chain) @ValidateNested() a?: Chain;
      }
      const data = JSON.parse(`${'{"a":'.repeat(depth)}{}${'}'.repeat(depth)}`);
      expect(await messages(Chain, data)).toEqual(depth === 500 ? [] : ['body: The data is nested too deeply.']);
    },
  );

  test('refuses cyclic data, which a custom decorator can give', async () => {
    const data: Record<string, unknown> = {};
    data.self = data;
    expect(await messages(Price, data)).toEqual(['body: The data is nested too deeply.']);
  });

  test.each([true, false])('lets no key reach a prototype, with transform: %p', async (transform) => {
    class Labels {
      @JsonType(t.record(String, t.json)) byName = {};
      @Type(() => Price) price?: Price;
    }
    const keys = '{"__proto__":{"bad":1},"constructor":{"prototype":{"bad":1}},"amount":2}';
    const data = JSON.parse(`{"__proto__":{"bad":1},"byName":${keys},"price":${keys}}`);
    const labels = await read(Labels, data, { transform });
    expect([labels.byName.amount, labels.price.amount]).toEqual([2, 2]);
    expect([labels, labels.byName, labels.price, new Price(), {}].filter((part) => 'bad' in part)).toEqual([]);
  });

  test("leaves alone what a subclass's toValidate refuses, as nestjs-i18n's context needs", async () => {
    class Context {
      self = this;
    }
    class Sparing extends ValidationPipe {
      protected override toValidate(metadata: ArgumentMetadata): boolean {
        return metadata.metatype !== Context && super.toValidate(metadata);
      }
    }
    const pipe = new Sparing({ transform: true, validateCustomDecorators: true });
    const context = new Context();
    expect(await pipe.transform(context, { type: 'custom', metatype: Context })).toBe(context);
    expect(await pipe.transform({}, { type: 'custom', metatype: Price })).toStrictEqual(new Price());
  });

  test("keeps Nest's guard against binary values, where Nest has one", async () => {
    class Parcel {
      @Type(() => Price) @ValidateNested() price!: Price;
    }
    const outcome = (pipe: NestPipe) =>
      pipe.transform({ price: Buffer.from('a') }, { ...BODY, metatype: Parcel }).catch((error) => error.getResponse());
    expect(await outcome(new ValidationPipe())).toEqual(await outcome(new NestPipe()));
  });

  test.each([
    [Price, { amount: 0 }],
    [Price, { amount: 1 }],
    [Price, []],
    [String, 'text'],
  ])("settles in the same turn as Nest's, which decides between two bad parameters: %p, %j", async (metatype, data) => {
    const turnsOf = async (pipe: NestPipe) => {
      await pipe.transform({}, { ...BODY, metatype: Price });
      let [turns, isSettled] = [0, false];
      const settle = () => (isSettled = true);
      pipe.transform(data, { ...BODY, metatype }).then(settle, settle);
      for (; !isSettled; turns++) await Promise.resolve();
      return turns;
    };
    expect(await turnsOf(new ValidationPipe())).toBe(await turnsOf(new NestPipe()));
  });

  test('is not moved by a pipe that is made later', async () => {
    const pipe = new ValidationPipe({ transform: true });
    new NestPipe({ validatorPackage: { validate: () => [] } });
    new ParseArrayPipe({ items: Number });
    const given = { ...BODY, metatype: Product };
    expect((await pipe.transform({ counts: { 1: 2 } }, given)).counts).toEqual(new Map([[1, 2]]));
    await expect(pipe.transform({ amount: 0 }, { ...BODY, metatype: Price })).rejects.toMatchObject({ status: 400 });
  });

  test("uses another library's transformerPackage as Nest does", async () => {
    const make = () => Object.assign(new Price(), { amount: 7 });
    const transformerPackage = { plainToInstance: make, plainToClass: make, classToPlain: make } as never;
    expect(await read(Price, {}, { transform: true, transformerPackage })).toEqual({ amount: 7 });
    new NestPipe();
  });
});

describe('the interceptor', () => {
  const product = () => Object.assign(new Product(), { counts: new Map([[1, 2]]) });
  const written = { owner: 'a@example.com', prices: {}, counts: { 1: 2 } };

  test('can be extended', () => {
    class Enveloping extends ClassSerializerInterceptor {
      override serialize(response: object, options: object) {
        return { data: super.serialize(response, options) };
      }
    }
    expect(new Enveloping(new Reflector()).serialize([product()], {})).toEqual({ data: [written] });
  });

  test('names the place of a cycle', () => {
    const owner = { pets: [] as object[] };
    owner.pets.push({ owner });
    expect(() => new ClassSerializerInterceptor(new Reflector()).serialize(owner, {})).toThrow(
      expect.objectContaining({ code: 'cycle', path: '$.pets[0].owner' }),
    );
  });
});

@Injectable()
class AppPipe extends ValidationPipe {
  constructor() {
    super({
      transform: true,
      exceptionFactory: (errors) => new UnprocessableEntityException(this.flattenValidationErrors(errors)),
    });
  }

  protected override async validate(object: object, options?: object): Promise<ValidationError[]> {
    return (await super.validate(object, options)).filter(({ property }) => property !== 'owner');
  }
}

class Filter {
  @JsonType([Size]) sizes: Size[] = [];
  @JsonType(Number) page = 1;
}

class Big {
  @JsonType(t.int64) id = 0n;
  @DictionaryKeys(Number) order = new Map<number, string>();
}

const BIG = '{"id":9007199254740993,"order":{"2":"b","1":"a"}}';
const PASCAL = BIG.replace('id', 'Id').replace('order', 'Order');
const EXACT = new Serializer({ namingPolicy: 'PascalCase' });

@Controller()
class ShopController {
  @Post('product') product(@Body() product: Product) {
    product.counts.set(product.prices.get(Size.Large)!.amount, 1);
    return product;
  }

  @Get('filter') filter(@Query() { sizes, page }: Filter) {
    return { sizes, page };
  }

  @Get('view') @SerializeOptions({ type: Product }) view() {
    return [{ prices: new Map([[Size.Small, { amount: 3, margin: 1 }]]), secret: 'leaked' }];
  }

  @Post('exact') @JsonResponse(Big) @SerializeOptions({ strategy: 'excludeAll' }) exact(@JsonBody() big: Big) {
    return big;
  }

  @Post('configured')
  @UsePipes(new SerializerPipe(EXACT))
  @UseInterceptors(new SerializerInterceptor(EXACT))
  configured(@JsonBody() big: Big) {
    return big;
  }

  @MessagePattern('product') message(@Payload() product: Product) {
    return [product, product.prices.has(Size.Large)];
  }
}

describe.each(PLATFORMS)('an application on %s', (platform) => {
  const server = serve(platform, {
    controllers: [ShopController],
    providers: [
      { provide: APP_PIPE, useClass: AppPipe },
      { provide: APP_INTERCEPTOR, useClass: ClassSerializerInterceptor },
    ],
  });

  test('reads and writes a dictionary through a subclass of the pipe', async () => {
    const { text } = await server.post('/product', '{"owner":"no","prices":{"Large":{"amount":4,"margin":1}}}');
    expect(text).toBe('{"owner":"no","prices":{"Large":{"amount":4}},"counts":{"4":1}}');
    const refused = await server.post('/product', '{"counts":{"one":1}}');
    expect([refused.status, refused.json.message]).toEqual([
      422,
      [expect.stringContaining('counts.one: The key "one"')],
    ]);
  });

  test("converts a query's text", async () => {
    expect((await server.get('/filter?sizes=Large&page=2')).json).toEqual({ sizes: [Size.Large], page: 2 });
  });

  test('writes a result as the type of @SerializeOptions', async () => {
    expect((await server.get('/view')).json).toEqual([
      { owner: 'a@example.com', prices: { Small: { amount: 3 } }, counts: {} },
    ]);
  });

  test('leaves a route with @JsonBody and @JsonResponse to keywise, which sees the text', async () => {
    expect((await server.post('/exact', BIG)).text).toBe(BIG);
    expect((await server.post('/exact', '{"order":{"1":"a","1":"b"}}')).json.issues[0].code).toBe('duplicate_key');
  });

  test('leaves a route with a SerializerPipe and a SerializerInterceptor to them', async () => {
    expect((await server.post('/configured', PASCAL)).text).toBe(PASCAL);
  });
});

test('@JsonBody sees the text in an application that has only the drop-ins', async () => {
  @Controller()
  class OnlyController {
    @Post() add(@JsonBody() big: Big) {
      return String(big.id);
    }
  }
  const providers = [{ provide: APP_PIPE, useClass: ValidationPipe }];
  await withServer('express', { controllers: [OnlyController], providers }, async (server) => {
    expect((await server.post('/', BIG)).text).toBe('9007199254740993');
  });
});

describe('the start is refused', () => {
  const prepare = (app) => app.useGlobalPipes(new ValidationPipe());

  test('where a SerializerPipe and the drop-in would both read a parameter', async () => {
    @Controller()
    class TwiceController {
      @Post() @UsePipes(new SerializerPipe()) add(@Body() _: Big) {}
    }
    await expect(withServer('express', { controllers: [TwiceController], prepare }, () => undefined)).rejects.toThrow(
      /TwiceController.add .* @JsonBody/,
    );
  });

  test('where the module stands beside a global drop-in', async () => {
    const setup = { imports: [KeywiseModule.forRoot()], controllers: [ShopController], prepare };
    await expect(withServer('express', setup, () => undefined)).rejects.toThrow('Remove the global ValidationPipe');
  });
});

test('a microservice reads and writes through the drop-ins', async () => {
  const settings = { transport: Transport.TCP, options: await freeTcpAddress() } as const;
  const app = await NestFactory.createMicroservice(moduleOf({ controllers: [ShopController] }), {
    ...settings,
    logger: false,
  });
  app.useGlobalPipes(
    new ValidationPipe({ transform: true, exceptionFactory: ([{ property }]) => new RpcException(property) }),
  );
  app.useGlobalInterceptors(new ClassSerializerInterceptor(app.get(Reflector)));
  await app.listen();
  const client = ClientProxyFactory.create(settings);
  try {
    const reply = await firstValueFrom(client.send('product', { prices: { Large: { margin: 1 } } }));
    expect(reply).toEqual([{ owner: 'a@example.com', prices: { Large: { amount: 1 } }, counts: {} }, true]);
    await expect(firstValueFrom(client.send('product', { prices: { Huge: {} } }))).rejects.toMatchObject({
      message: 'prices',
    });
  } finally {
    await client.close();
    await app.close();
  }
});
