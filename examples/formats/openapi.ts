// The paths and responses of an OpenAPI 3 document as classes. All else is kept as extension data.
import { DictionaryKeys, DictionaryValues, JsonExtensionData, JsonProperty, JsonType, t, type Infer } from 'keywise';

abstract class Extensible {
  @JsonExtensionData() others = new Map<string, unknown>();
}

export class Reference extends Extensible {
  @JsonProperty({ name: '$ref', required: true }) @JsonType(String) target = '';
}

const SCHEMA_TYPE = t.literal('null', 'boolean', 'integer', 'number', 'string', 'array', 'object');

/** In OpenAPI 3.1 `true` and `false` are schemas too. */
const SCHEMA = t.union(Boolean, () => Schema);

export class Schema extends Extensible {
  @JsonProperty('$ref') @JsonType(String) target?: string;
  // Not t.oneOrMany, which would write "string" and ["string"] alike.
  @JsonType(t.union(SCHEMA_TYPE, [SCHEMA_TYPE])) type?: Infer<typeof SCHEMA_TYPE> | Infer<typeof SCHEMA_TYPE>[];
  @JsonType(t.map(String, SCHEMA)) properties?: Map<string, Schema | boolean>;
  @JsonType(SCHEMA) additionalProperties?: Schema | boolean;
  @JsonType(SCHEMA) items?: Schema | boolean;
  @JsonType(t.union(Boolean, t.decimal)) exclusiveMinimum?: boolean | string;
}

export class MediaType extends Extensible {
  @JsonType(SCHEMA) schema?: Schema | boolean;
}

export class Response extends Extensible {
  @JsonType(String) description?: string;
  @JsonType(t.map(String, MediaType)) content?: Map<string, MediaType>;
}

const STATUS = t.union(t.uint16, t.literal('default', '1XX', '2XX', '3XX', '4XX', '5XX'));

/** A name that is a status has a response, and any other, such as `x-note`, has whatever it likes. */
export class Responses {
  @JsonExtensionData()
  @DictionaryKeys(STATUS)
  @DictionaryValues(t.union(Reference, Response))
  byStatus = new Map<Infer<typeof STATUS>, Reference | Response>();

  @JsonExtensionData() others = new Map<string, unknown>();
}

const LOCATION = t.literal('path', 'query', 'header', 'cookie');

const STYLE = t.byMember('in', {
  path: t.literal('simple', 'label', 'matrix'),
  query: t.literal('form', 'spaceDelimited', 'pipeDelimited', 'deepObject'),
  header: t.literal('simple'),
  cookie: t.literal('form'),
});

export class Parameter extends Extensible {
  @JsonProperty({ required: true }) @JsonType(String) name = '';
  @JsonProperty({ name: 'in', required: true }) @JsonType(LOCATION) location: Infer<typeof LOCATION> = 'query';
  @JsonType(Boolean) required = false;
  @JsonType(STYLE) style?: Infer<typeof STYLE>;
  @JsonType(SCHEMA) schema?: Schema | boolean;
}

export class Operation extends Extensible {
  @JsonType(String) operationId?: string;
  @JsonType(Boolean) deprecated = false;
  @JsonType([t.union(Reference, Parameter)]) parameters: (Reference | Parameter)[] = [];
  @JsonType(Responses) responses?: Responses;
}

const METHOD = t.literal('get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace');

export class PathItem {
  @JsonType([t.union(Reference, Parameter)]) parameters: (Reference | Parameter)[] = [];

  @JsonExtensionData()
  @DictionaryKeys(METHOD)
  @DictionaryValues(Operation)
  operations = new Map<Infer<typeof METHOD>, Operation>();

  @JsonExtensionData() others = new Map<string, unknown>();
}

export class Info extends Extensible {
  @JsonType(String) title = '';
  @JsonType(String) version = '';
}

export class OpenApi extends Extensible {
  @JsonProperty({ required: true }) @JsonType(String) openapi = '3.1.0';
  @JsonType(Info) info = new Info();
  @JsonType(t.map(String, PathItem)) paths = new Map<string, PathItem>();
}
