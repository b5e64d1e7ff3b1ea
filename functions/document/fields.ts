/** The keys of a path item that hold an operation in every version. */
export const METHODS: ReadonlySet<string> = new Set('get put post delete options head patch trace'.split(' '));

/** The keys of a contract's root in any version, other than the version itself. */
export const ROOT_FIELDS: ReadonlySet<string> = new Set([
  ...'info paths webhooks components servers security tags externalDocs jsonSchemaDialect $self'.split(' '),
  ...'host basePath schemes consumes produces definitions parameters responses securityDefinitions'.split(' '),
]);
