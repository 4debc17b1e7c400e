import { Controller, Get, SerializeOptions } from '@nestjs/common';
import { ApiProperty, DocumentBuilder, SwaggerModule } from '@nestjs/swagger';
import { Serializer } from 'keywise';
import { JsonResponse, KeywiseModule, withSchemas } from 'keywise/nestjs';
import { serve } from './support/server';

class Role {
  @ApiProperty() name: string = 'admin';
}

class StoredRole extends Role {
  key = 'hunter2';
}

class Member {
  @ApiProperty({ type: [Role] }) roles!: Role[];
  @ApiProperty({ type: () => Role, isArray: true }) former!: Role[];
  @ApiProperty({ type: () => Role, nullable: true }) main!: Role | string;
}

class Compiled {
  declare roles: Role[];

  static _OPENAPI_METADATA_FACTORY() {
    return { roles: { required: true, type: () => [Role] } };
  }
}

const stored = () => ({ roles: [new StoredRole()], former: [new StoredRole()], main: new StoredRole() });

@Controller()
class MembersController {
  @Get('decorated') @JsonResponse(Member) decorated() {
    return stored();
  }

  @Get('foreign') @JsonResponse(Member) foreign() {
    return {
      roles: [{ name: 'admin', key: 'hunter2' }],
      main: new (class Row {
        name = 'admin';
        key = 'hunter2';
      })(),
    };
  }

  @Get('lean') @SerializeOptions({ excludePrefixes: ['_'] }) lean() {
    return [{ _id: 1, name: 'Ada', team: { __v: 0, size: 2 } }];
  }

  @Get('compiled') @JsonResponse(Compiled) compiled() {
    return stored();
  }
}

describe('a member that only Swagger describes', () => {
  const server = serve('express', { imports: [KeywiseModule.forRoot()], controllers: [MembersController] });
  const role = { name: 'admin' };

  it('is narrowed to its class under @JsonResponse', async () => {
    expect((await server.get('/decorated')).json).toEqual({ roles: [role], former: [role], main: role });
    expect((await server.get('/compiled')).json).toEqual({ roles: [role] });
  });

  it("is narrowed also where it holds a plain object or another class's instance", async () => {
    expect((await server.get('/foreign')).json).toEqual({ roles: [role], main: role });
  });

  it('has no excluded prefix in plain data', async () => {
    expect((await server.get('/lean')).json).toEqual([{ name: 'Ada', team: { size: 2 } }]);
  });

  it('has that class in the document', () => {
    const document = withSchemas(server.app, SwaggerModule.createDocument(server.app, new DocumentBuilder().build()));
    expect(document.components!.schemas!['Member']).toMatchObject({
      properties: { roles: { type: 'array', items: { $ref: '#/components/schemas/Role' } } },
    });
  });

  it('is written by its runtime type elsewhere', () => {
    const member = Object.assign(new Member(), { roles: [new StoredRole()], main: 'none' });
    expect(new Serializer().toPlain(member)).toEqual({ roles: [{ ...role, key: 'hunter2' }], main: 'none' });
  });

  it('is read though the build has left no field', () => {
    expect(new Serializer().fromJson('{"roles":[]}', Compiled).roles).toEqual([]);
  });
});
