import type { LeakPatterns } from './pattern.ts';

/** Patterns for raw error messages from databases, their drivers and ORMs. */
export const DATABASES: LeakPatterns = {
  "a database's raw error": [
    ['SQLSTATE', 'SQLSTATE[23000]', /\bSQLSTATE\b|\bSQL ?[Ss]tate ?[:=[] ?'?[\dA-Z]{5}\b|\bSQLCODE ?[=:]/],
    [
      "constraint's name",
      'constraint ledgers_name_key',
      /\w_(?:pkey|fkey)\b|\b(?:[Cc]onstraint|CONSTRAINT|index|restrição|restricción):? ["'`[«]?(?:(?:pk|fk|uk|uq|ix|idx|chk|PK|FK|UK|UQ|IX|CK)_\w|\w{1,100}_(?:key|unique|check|idx|foreign)\b)/,
    ],
    [
      'connection string',
      'jdbc:postgresql://db.example.com/shop',
      /\bjdbc:[a-z\d]{2,20}:|\b(?:postgres(?:ql)?|mysql|mongodb(?:\+srv)?|rediss?|sqlserver):\/\/\w|;\s?Initial Catalog=/,
    ],
    [
      'PostgreSQL constraint',
      'violates unique constraint "ledgers_name"',
      /duplicate key value violates|violates (?:unique|foreign key|check|exclusion) constraint \\?["']|violates not-null constraint|violates row-level security|null value in column \\?"|\b(?:Key|Chave|llave) \([\w", ]{1,200}\)=\(|viola (?:a )?restri(?:ção|cción) de [^"«\n]{1,30}["«]/,
    ],
    [
      'PostgreSQL',
      'relation "carts" does not exist',
      /\brelation \\?"[\w.]{1,130}\\?" (?:does not exist|already exists)|(?:ERROR|error|FATAL): {1,2}(?:column|database|role|function|schema) [^\n]{1,130} does not exist|\bcolumn (?:"\w{1,63}"|\w{1,63}\.\w{1,63}) does not exist|syntax error at or near|invalid input (?:syntax for (?:type |uuid|integer)|value for enum)|value too long for type character|operator does not exist: |current transaction is aborted|could not serialize access|canceling statement due to|(?:^|ERROR: {1,2})deadlock detected|password authentication failed for user "|sorry, too many clients|remaining connection slots|\bpg_hba\.conf|permission denied for (?:table|relation) \w|\bpq: \w|\bpsycopg2?\.|\basyncpg\.|\bNpgsql\b|could not connect to server: |server closed the connection unexpectedly/,
    ],
    [
      'MySQL',
      "Duplicate entry 'a' for key 'carts.name'",
      /Duplicate entry '[^\n]{0,200}' for key|error in your SQL syntax|Unknown column '[^'\n]{1,130}' in '|Table '\w{1,64}\.\w{1,64}' doesn't exist|a foreign key constraint fails|for column '\w{1,64}' at row \d|Column '\w{1,64}' cannot be null|Field '\w{1,64}' doesn't have a default value|try restarting transaction|MySQL server (?:has gone away|during query|on '|through socket)|for user '[^'\n]{0,64}'@'|\b(?:ERROR|Error) \d{4} \([\dA-Z]{5}\)|\bER_[A-Z_]{3,60}: |Communications link failure/,
    ],
    [
      'SQL Server',
      "Invalid object name 'dbo.Carts'.",
      /Violation of (?:PRIMARY|UNIQUE) KEY constraint|Cannot insert (?:duplicate key|the value NULL into|explicit value for identity)|statement conflicted with the [A-Z]|Invalid (?:object|column) name '[\w.]{1,200}'\.|Incorrect syntax near|String or binary data would be truncated|chosen as the deadlock victim|Unclosed quotation mark after|\bMsg \d{1,6}, Level \d|instance-specific error occurred|timeout period elapsed prior to|Cannot open database "|\bdbo\]?\.\[?[A-Za-z]|\[ODBC |\bmssql: /,
    ],
    // A longer identifier such as ORA-12345-B may be an order number.
    ['Oracle', 'ORA-00942', /(?<![\w-])(?:ORA|PLS|TNS)-\d{5}(?![\w-])/],
    [
      'SQLite',
      'UNIQUE constraint failed: carts.name',
      /(?:UNIQUE|NOT NULL|FOREIGN KEY|CHECK) constraint failed|\bSQLITE_[A-Z_]{3,40}:|SQLite Error \d|table \w{1,64} has no column named|\bno such (?:table|column): \w|(?:^|: )database is locked|near "[^"\n]{1,60}": syntax error|\bsqlite3\.[A-Z]/,
    ],
    [
      'MongoDB and Mongoose',
      'E11000 duplicate key error',
      /\bE11000 duplicate|\bdup key: \{|\bMongo(?:ose)?[A-Za-z]{0,30}Error\b|Cast to \w{1,20} failed for value|buffering timed out after \d|\bObjectId\(["']|Path `[\w.]{1,100}` is required|mongo: no documents in result/,
    ],
    [
      'Redis',
      'WRONGTYPE Operation against a key',
      /\b(?:WRONGTYPE Operation|NOAUTH Authentication|WRONGPASS invalid|MISCONF Redis|OOM command not|READONLY You can't|CLUSTERDOWN [TH]|CROSSSLOT Keys|LOADING Redis|NOSCRIPT No|ERR (?:unknown command|wrong number of arguments|max number of clients|value is not an)|MOVED \d{1,5} [\w.-]{1,100}:\d|redis: (?:nil|connection pool|client is closed)|maxRetriesPerRequest)/,
    ],
    [
      'Elasticsearch and Cassandra',
      'index_not_found_exception',
      /\b(?:index_not_found|search_phase_execution|mapper_parsing|version_conflict_engine|circuit_breaking)_exception\b|All host\(s\) tried for query failed/,
    ],
    [
      'Hibernate and JDBC',
      'could not execute statement; SQL [n/a]',
      /could not (?:execute|prepare) (?:statement|batch|query)(?:;| \[|$)|could not extract ResultSet|; (?:SQL|constraint) \[|could not initialize proxy|failed to lazily initialize|unsaved transient instance|detached entity passed to persist|not-null property references|Row was updated or deleted by another transaction|Batch update returned unexpected row count|Query did not return a unique result|\bHikariPool-\d|JDBC Connection|Could not open JPA|bad SQL grammar/,
    ],
    [
      'Entity Framework',
      "The instance of entity type 'Cart' cannot be tracked",
      /instance of entity type '|error occurred while (?:saving the entity changes|updating the entries)|second operation (?:was )?started on this context|The LINQ expression '|expected to affect \d{1,9} row\(s\)|\bDbContext\b/,
    ],
    [
      'Prisma',
      'Invalid `prisma.cart.create()` invocation',
      /\bprisma\.[\w$.]{1,100}\(|\bPrismaClient[A-Z]|(?:Unique|Foreign key) constraint (?:failed|violated) on the (?:fields?|constraint)|depends on one or more records that were required|Can't reach database server at|Timed out fetching a new connection/,
    ],
    [
      'Sequelize, TypeORM and Knex',
      'SequelizeUniqueConstraintError',
      /\bSequelize[A-Z]\w{1,60}Error\b|notNull Violation: |WHERE parameter "\w{1,60}" has invalid|\b(?:QueryFailed|EntityMetadataNotFound)Error\b|Could not find any entity of type "|No metadata for "\w{1,60}" was found|\bKnex: \w/,
    ],
    [
      'SQLAlchemy',
      'QueuePool limit of size 5 overflow 10 reached',
      /\bsqlalchemy\.|\bsqlalche\.me\b|\[SQL: |QueuePool limit of size|is not bound to a Session|when one (?:or none )?was required|Session's transaction has been rolled back/,
    ],
    [
      'Django',
      'Cart matching query does not exist.',
      /\w matching query does not exist|\bdjango\.(?:db|core)\.|\w\.DoesNotExist\b|get\(\) returned more than one|Cannot resolve keyword '|DEBUG = True/,
    ],
    [
      'GORM and database/sql',
      'sql: no rows in result set',
      /no rows in result set|\bsql: (?:Scan error|database is closed|transaction has|converting|expected \d|connection is)|driver: bad connection|\bgorm(?:\.Err[A-Z]|\.io\/|: \w)|WHERE conditions required|duplicated key not allowed/,
    ],
    [
      'Eloquent',
      'No query results for model [Cart] 7',
      /No query results for model \[|\((?:Connection: \w{1,30}, )?SQL: \w|to fillable property to allow|Call to undefined relationship \[|Base table or view not found/,
    ],
    [
      'Active Record',
      "Couldn't find Cart with 'id'=7",
      /Couldn't find [A-Z][\w:]{1,80} (?:with '?\w{1,60}'?=|with \[WHERE|without an ID)|\bActiveRecord::|could not obtain a connection from the pool within/,
    ],
  ],
};
