import { DictionaryKeys, DictionaryValues, JsonProperty, JsonType, t, ValueMap } from 'keywise';

export enum Gender {
  Male,
  Female,
  NonBinary,
}

export class Branch {
  @JsonType(String) city = '';
  @JsonType(t.int32) branchNumber = 0;
}

export class Survey {
  @JsonProperty({ required: true }) @JsonType(String) title = '';
  @JsonType(Date) closedAt: Date | null = null;
  @DictionaryKeys(Gender) @DictionaryValues(t.int32) answersByGender = new Map<Gender, number>();
  @DictionaryKeys(t.uint8) @DictionaryValues(Number) scoreByAge = new Map<number, number>();
  @DictionaryKeys(Date) @DictionaryValues(t.int32) visitsByDay = new ValueMap<Date, number>();
  @DictionaryKeys(Branch) @DictionaryValues([String]) commentsByBranch = new ValueMap<Branch, string[]>();
}
