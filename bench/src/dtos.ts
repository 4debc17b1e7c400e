// Classes as a NestJS application has them, with the decorators of class-transformer and class-validator and none of ours.
import 'reflect-metadata';
import { Exclude, Expose, Transform, Type } from 'class-transformer';
import {
  IsArray,
  IsBoolean,
  IsDate,
  IsEmail,
  IsEnum,
  IsInt,
  IsNumber,
  IsOptional,
  IsString,
  Min,
  ValidateNested,
} from 'class-validator';
import { flat, random } from './data';
import { Status } from './model';

class Address {
  street: string = '';
  city: string = '';
  @Expose({ name: 'postal_code' }) postalCode: string = '';
}

export class User {
  id: number = 0;
  @Expose({ name: 'full_name' }) name: string = '';
  @Transform(({ value }) => value.toLowerCase(), { toClassOnly: true }) email: string = '';
  @Exclude() password: string = '';
  @Type(() => Date) createdAt!: Date;
  @Transform(({ value }) => value.split(','), { toClassOnly: true })
  @Transform(({ value }) => value.join(','), { toPlainOnly: true })
  roles: string[] = [];
  @Type(() => Address) addresses!: Address[];
  active: boolean = true;
}

export function makeUsers(): User[] {
  const address = (): Address =>
    Object.assign(new Address(), { street: `${random(200)} Mill Lane`, city: 'Leeds', postalCode: `LS${random(30)}` });
  return Array.from({ length: 1000 }, (_, id) =>
    Object.assign(new User(), {
      id,
      name: `User ${random(10_000)}`,
      email: flat(`user${random(100_000)}@example.com`),
      createdAt: new Date(Date.UTC(2026, 0, 1) + random(30_000_000) * 1009),
      roles: ['reader', 'editor'].slice(0, 1 + random(2)),
      addresses: [address(), address()],
    }),
  );
}

class CheckedLine {
  @IsString() sku!: string;
  @IsInt() @Min(1) quantity!: number;
  @IsNumber() @Min(0) price!: number;
}

class CheckedOrder {
  @IsInt() id!: number;
  @IsString() customer!: string;
  @IsEmail() email!: string;
  @Type(() => Date) @IsDate() placedAt!: Date;
  @IsEnum(Status) status!: Status;
  @IsBoolean() gift!: boolean;
  @IsOptional() @IsString() note?: string;
  @Type(() => CheckedLine) @IsArray() @ValidateNested({ each: true }) lines!: CheckedLine[];
}

export class OrderBatch {
  @Type(() => CheckedOrder) @IsArray() @ValidateNested({ each: true }) orders!: CheckedOrder[];
}
