// The shape of citm_catalog.json, an event catalogue from nativejson-benchmark. Most of its dictionaries have number keys.
import { DictionaryKeys, DictionaryValues, JsonType, t } from 'keywise';

export class CatalogEvent {
  @JsonType(String) description: string | null = null;
  @JsonType(Number) id = 0;
  @JsonType(String) logo: string | null = null;
  @JsonType(String) name = '';
  @JsonType([Number]) subTopicIds: number[] = [];
  @JsonType(String) subjectCode: string | null = null;
  @JsonType(String) subtitle: string | null = null;
  @JsonType([Number]) topicIds: number[] = [];
}

export class Price {
  @JsonType(Number) amount = 0;
  @JsonType(Number) audienceSubCategoryId = 0;
  @JsonType(Number) seatCategoryId = 0;
}

export class Area {
  @JsonType(Number) areaId = 0;
  @JsonType([Number]) blockIds: number[] = [];
}

export class SeatCategory {
  @JsonType([Area]) areas: Area[] = [];
  @JsonType(Number) seatCategoryId = 0;
}

export class Performance {
  @JsonType(Number) eventId = 0;
  @JsonType(Number) id = 0;
  @JsonType(String) logo: string | null = null;
  @JsonType(String) name: string | null = null;
  @JsonType([Price]) prices: Price[] = [];
  @JsonType([SeatCategory]) seatCategories: SeatCategory[] = [];
  @JsonType(String) seatMapImage: string | null = null;
  @JsonType(t.date('unixMillis')) start: Date | null = null;
  @JsonType(String) venueCode = '';
}

export class Catalog {
  @DictionaryKeys(Number) @DictionaryValues(String) areaNames = new Map<number, string>();
  @DictionaryKeys(Number) @DictionaryValues(String) audienceSubCategoryNames = new Map<number, string>();
  @DictionaryKeys(Number) @DictionaryValues(String) blockNames = new Map<number, string>();
  @DictionaryKeys(Number) @DictionaryValues(CatalogEvent) events = new Map<number, CatalogEvent>();
  @JsonType([Performance]) performances: Performance[] = [];
  @DictionaryKeys(Number) @DictionaryValues(String) seatCategoryNames = new Map<number, string>();
  @DictionaryKeys(Number) @DictionaryValues(String) subTopicNames = new Map<number, string>();
  @DictionaryKeys(Number) @DictionaryValues(String) subjectNames = new Map<number, string>();
  @DictionaryKeys(Number) @DictionaryValues(String) topicNames = new Map<number, string>();
  @DictionaryKeys(Number) @DictionaryValues([Number]) topicSubTopics = new Map<number, number[]>();
  @DictionaryValues(String) venueNames = new Map<string, string>();
}
