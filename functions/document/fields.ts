/** The keys of a path item that hold an operation in every version. */
export const METHODS: ReadonlySet<string> = new Set('get put post delete options head patch trace'.split(' '));

/** Amazon API Gateway's key for the operation that serves every method that its path item does not list. */
export const ANY_METHOD_KEY = 'x-amazon-apigateway-any-method';

/** The method of such an operation, as API Gateway names it. */
export const ANY_METHOD = 'ANY';

/** The keys of the root that map paths to path items. Azure keeps paths that differ only by query in `x-ms-paths`. */
export const PATH_MAPS: readonly string[] = ['paths', 'x-ms-paths'];

/** Whether this key of a path item holds an operation in every version. */
export function isOperationKey(key: string): boolean {
  return METHODS.has(key) || key === ANY_METHOD_KEY;
}

/** Returns the method, in upper case, of the operation under this key of a path item. */
export function methodOf(key: string): string {
  return key === ANY_METHOD_KEY ? ANY_METHOD : key.toUpperCase();
}

/** The keys of a contract's root in any version, other than the version itself. */
export const ROOT_FIELDS: ReadonlySet<string> = new Set([
  ...'info paths webhooks components servers security tags externalDocs jsonSchemaDialect $self'.split(' '),
  ...'host basePath schemes consumes produces definitions parameters responses securityDefinitions'.split(' '),
]);
