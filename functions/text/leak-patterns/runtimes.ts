import type { LeakPatterns } from './pattern.ts';

/** Patterns for exception messages from programming languages and their frameworks. */
export const RUNTIMES: LeakPatterns = {
  "an exception's class": [
    // This must not match a schema's name in a key or a $ref, because code frames are scanned too.
    ['exception', 'NullPointerException', /(?<![\w/#-])[A-Z][A-Za-z\d]{0,80}[a-zA-Z\d]Exception\b(?!["']?: ?(?:\{|$))/],
    // A bare "ValidationError" is often an API's own word, so other names need a package or a message.
    [
      'built-in error',
      'TypeError',
      /(?<![\w/#-])(?:Type|Reference|Syntax|Range|URI|Key|Index|Value|Attribute|Name|Runtime|Assertion|Import|ModuleNotFound|ZeroDivision|Recursion|UnboundLocal|Unicode(?:De|En)code|JSONDecode|OS|IO|NoMethod|Argument|Standard|OutOfMemory|StackOverflow|NoClassDefFound|Integrity|Operational|Programming|Axios)Error\b(?!["']?: ?(?:\{|$))/,
    ],
    [
      'error with its message',
      'PoolError: closed',
      /(?<![\w/#-])[A-Z][A-Za-z\d]{1,60}Error(?:(?: \[\w{1,60}\])?: [\w"'[(]|\(["'])/,
    ],
    [
      'error in a package',
      'requests.exceptions.ReadTimeout',
      /(?<![\w./-])(?:(?:[a-z]\w{0,30}\.){2,8}[A-Z]\w{1,60}Error\b|[a-z]\w{1,30}\.(?:\w{1,30}\.)?(?:exc|exceptions)\.[A-Z][a-z])/,
    ],
    [
      'Ruby class',
      'Net::ReadTimeout',
      /\b(?:Errno|Net|Action[A-Z]\w{1,20}|Active[A-Z]\w{1,20}|PG|Mysql2|SQLite3|Redis|Faraday|OpenSSL|Aws)::[A-Z]|\w::\w{0,60}Error\b/,
    ],
    [
      'PHP class',
      'App\\Models\\Cart',
      /\b(?:App|Illuminate|Symfony|Doctrine|GuzzleHttp|Laminas)\\{1,2}[A-Z]\w{1,40}\\{1,2}[A-Z]/,
    ],
  ],
  "a runtime's raw error": [
    [
      'JVM class',
      'java.util.UUID',
      /(?<![\w./-])(?:javax?|jakarta|kotlinx?|scala|sun|(?:org|com|io)\.[a-z]\w{1,30})\.(?:[a-z]\w{0,30}\.){1,8}[A-Z]\w/,
    ],
    [
      'JVM',
      'Cannot invoke "Cart.total()" because "cart" is null',
      /Cannot invoke "[\w.$]{1,200}\(|because "[^"\n]{1,200}" is null|For input string: "|Index -?\d{1,10} out of bounds for length|Java heap space|GC overhead limit|Exception in thread "|No enum constant \w+\.|lateinit property \w+ has not/,
    ],
    [
      'JVM library',
      "Text 'a' could not be parsed at index 0",
      /could not be parsed at index \d|Invalid UUID string: |cannot be cast to class \w|Non-terminating decimal expansion|Range \[\d{1,10}, \d{1,10}\) out of bounds|begin -?\d{1,10}, end -?\d{1,10}, length \d|\(attempted merging values |(?:^|: )(?:\/ by zero|No value present)$/,
    ],
    [
      'Jackson and Spring',
      'Cannot deserialize value of type `Cart`',
      /Cannot (?:deserialize (?:value of type|instance of)|construct instance of) `|through reference chain: |\[Source: [(R]|nested exception is |Error creating bean with name|No qualifying bean of type|Whitelabel Error Page|Required request body is missing: public/,
    ],
    [
      '.NET type',
      'System.Int32',
      /(?<![\w./-])(?:System\.(?:U?Int\d\d|String|Guid|Decimal|Boolean|DateTime|Nullable|(?:Collections|Data|IO|Linq|Net|Text|Threading)\.[A-Z])|Microsoft\.(?:AspNetCore|EntityFrameworkCore|Data|Extensions)\b|Newtonsoft\.Json)/,
    ],
    [
      '.NET',
      'Object reference not set to an instance of an object.',
      /Object reference not set to an instance|Referência de objeto não definida|Referencia a objeto no establecida|\(Parameter '\w{1,60}'\)|Value cannot be null\.\s{1,4}Parameter name|Sequence contains (?:no|more than one) (?:matching )?element|Index was (?:outside the bounds of the array|out of range\. Must)|was not present in the dictionary|Nullable object must have a value|Unable to (?:cast object of|resolve service for) type '|Cannot access a disposed object|was not in a correct format\.|End of (?:inner exception )?stack trace|Server Error in '\/|BytePositionInLine: \d|See the inner exception/,
    ],
    [
      'Go panic',
      'runtime error: invalid memory address or nil pointer dereference',
      /nil pointer dereference|(?:index|slice bounds) out of range \[|\bpanic: \w|runtime error: (?:in|slice|hash|makeslice)|interface conversion: |assignment to entry in nil map|concurrent map (?:writes|read)|all goroutines are asleep|(?:send on|close of) closed channel/,
    ],
    [
      'Go library',
      'json: cannot unmarshal string into Go value of type int',
      /json: (?:cannot unmarshal|unsupported|unknown field ")|\bstrconv\.\w{1,20}: |looking for beginning of (?:value|object key)|parsing time "[^"\n]{0,60}" as "|Error:Field validation for '/,
    ],
    [
      'Python',
      "'NoneType' object has no attribute 'id'",
      /'\w{1,60}' object (?:has no attribute|is not (?:subscriptable|iterable|callable))|\bNoneType\b|unsupported operand type\(s\)|invalid literal for int\(\)|(?:list|tuple) index out of range|required positional arguments?: '|unexpected keyword argument|name '\w{1,60}' is not defined|No module named '|is not JSON serializable|codec can't (?:de|en)code|\[(?:Errno|WinError) -?\d|<class '[\w.]{1,100}'>| object at 0x[\da-f]{6}|line \d{1,9} column \d{1,9} \(char \d|maximum recursion depth exceeded|values to unpack \(expected|could not convert string to float: |\d validation errors? for [A-Z]\w{0,60}\n/,
    ],
    [
      'Python built-in',
      "unhashable type: 'list'",
      /unhashable type: '|can only concatenate \w{1,10} \(not "|badly formed hexadecimal UUID|time data '[^\n]{0,80}' does not match format|object of type '\w{1,60}' has no len|not supported between instances of '|indices must be integers|argument must be a string, a bytes-like|can't (?:compare|subtract) offset-naive|(?:^|: )(?:float )?division by zero$/,
    ],
    [
      'V8',
      "Cannot read properties of undefined (reading 'id')",
      /Cannot (?:read|set) propert(?:ies|y '[^'\n]{0,80}') of (?:undefined|null)|Cannot destructure property '|(?:\w\.[\w$]{1,60}|undefined|\)) is not (?:a function|a constructor|iterable)(?! of)|Maximum call stack size exceeded|Cannot convert undefined or null to object|Converting circular structure|in JSON at position \d|Unexpected token '.{1,60} is not valid JSON|Unexpected end of JSON input|Cannot access '\w{1,60}' before initialization|Assignment to constant variable|JavaScript heap out of memory/,
    ],
    // "locale is not defined" could be the API's own message, so it counts only next to the class name ReferenceError.
    [
      'V8 built-in',
      'Do not know how to serialize a BigInt',
      /(?:serialize|to|mix) (?:a )?BigInt\b|Cannot use 'in' operator|Reduce of empty array|(?:^|: )(?:[\w$]{1,60} is not (?:a function|iterable)|Invalid time value)$|"(?:undefined|\[object Object\])" is not valid JSON|argument must be of type \w[^\n]{0,200}\. Received /,
    ],
    [
      'Node.js',
      "Cannot find module './cart'",
      /Cannot find module '|\bnode:internal\/|\bnode_modules[/\\]|\[ERR_[A-Z_]{3,60}\]: |Cannot set headers after they are sent|UnhandledPromiseRejection|Nest can't resolve dependencies|\bE(?:NOENT|ACCES|PERM|MFILE|NOSPC|ISDIR|EXIST)[:,] [a-z]/,
    ],
    [
      'PHP',
      'Call to a member function total() on null',
      /Call to (?:a member function \w{1,80}\(\)|undefined (?:method|function) [\w\\:]{1,200}\()|Undefined (?:(?:index|offset|variable|property): |array key ["\d]|variable \$)|Trying to (?:get property (?:'\w{1,60}' )?of non-object|access array offset on)|Attempt to read property "|PHP (?:Fatal error|Parse error|Warning|Notice):|Fatal error(?:<\/b>)?: {1,2}Uncaught|Allowed memory size of \d|Maximum execution time of \d{1,6} seconds exceeded|Argument #\d{1,2} \(\$|Too few arguments to function|Class ["'][\w\\]{1,200}["'] not found/,
    ],
    [
      'Ruby',
      "undefined method `id' for nil:NilClass",
      /undefined (?:local variable or )?method [`']|\bNilClass\b|uninitialized constant [A-Z]|wrong number of arguments \(given|no implicit conversion (?:of|from) \w+ (?:in)?to|#<[A-Z][\w:]{1,100}:0x/,
    ],
    [
      'Rust and native code',
      'called `Option::unwrap()` on a `None` value',
      /called `(?:Option|Result)::unwrap\(\)`|thread '[^'\n]{1,60}' panicked|Segmentation fault \(core dumped\)|signal:? SIGSEGV/,
    ],
  ],
};
