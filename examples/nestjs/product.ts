import { ApiProperty, ApiPropertyOptional, PartialType } from '@nestjs/swagger';
import { Exclude } from 'class-transformer';
import { IsDefined, Length, Min, ValidateNested } from 'class-validator';
import { DictionaryKeys, DictionaryValues, JsonProperty, JsonType, t } from 'keywise';

export enum Channel {
  Web,
  Shop,
  Wholesale,
}

export class Price {
  @ApiProperty({ description: 'In cents, before tax', example: 450 })
  @JsonType(t.int32)
  @Min(1)
  netAmount!: number;
}

export class NewProduct {
  @ApiProperty({ example: 'Green tea' })
  @Length(1, 80)
  displayName!: string;

  @ApiPropertyOptional({
    description: 'The price in each channel that sells it',
    example: { Web: { net_amount: 450 } },
  })
  @DictionaryKeys(Channel)
  @DictionaryValues(Price)
  @IsDefined()
  @ValidateNested()
  prices: Map<Channel, Price> = new Map();

  @ApiPropertyOptional({ description: 'Units by warehouse number', example: { 12: 40 } })
  @DictionaryKeys(t.int32)
  @DictionaryValues(t.int32)
  @Min(0, { each: true })
  stock: Map<number, number> = new Map();
}

export class ProductChanges extends PartialType(NewProduct) {}

export class Product extends NewProduct {
  @ApiProperty({ description: 'A 64-bit number' })
  @JsonType(t.int64)
  productId!: bigint;

  @Exclude()
  supplierNote = '';
}

export class ProductFilter {
  @ApiPropertyOptional({ description: 'Only what this channel sells' })
  @JsonType(t.enum(Channel, 'name'))
  channel?: Channel;

  @ApiPropertyOptional()
  @JsonProperty()
  inStock?: boolean;
}
