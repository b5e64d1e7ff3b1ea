import type { LeakPatterns } from './pattern.ts';

/** Patterns for raw errors from other services that the server calls. */
export const SERVICES: LeakPatterns = {
  'a raw network error': [
    [
      'errno',
      'connect ECONNREFUSED',
      /\bE(?:CONN(?:REFUSED|RESET|ABORTED)|(?:SOCKET)?TIMEDOUT|NOTFOUND|HOSTUNREACH|NETUNREACH|ADDRINUSE|AI_AGAIN|PIPE)\b|\bgetaddrinfo\b|[Cc]onnection reset by peer|Name or service not known|Temporary failure in name resolution/,
    ],
    [
      'Go',
      'context deadline exceeded',
      /\b(?:dial|read|write) (?:tcp|udp|unix)[46]?[ :]|\bcontext (?:deadline exceeded|canceled(?! by))|: (?:i\/o timeout|no such host|broken pipe)|connect: connection refused|\bnet\/http: |Client\.Timeout exceeded|use of closed network connection|\b(?:Get|Post|Put|Patch|Delete) "https?:\/\/[^\s"]{1,300}": /,
    ],
    [
      'Node.js',
      'socket hang up',
      /socket hang up|\btimeout of \d{1,9}ms exceeded|^Request failed with status code \d{3}$|\bUND_ERR_[A-Z]|failed, reason: \w|Connection terminated (?:unexpectedly|due to connection timeout)/,
    ],
    [
      'JVM and .NET',
      'I/O error on GET request for',
      /I\/O error on [A-Z]{3,7} request for|Connection refused(?:: (?:connect|no further)| \(Connection refused\))|Connection prematurely closed [A-Z]|\] during \[[A-Z]{3,7}\] to \[|target machine actively refused it|forcibly closed by the remote host|No such host is known|HttpClient\.Timeout|Response status code does not indicate success/,
    ],
    [
      'Python, PHP and Ruby',
      'Max retries exceeded with url: /carts',
      /HTTPS?ConnectionPool\(|Max retries exceeded with url|(?:Client|Server) Error: [\w ]{1,40} for url|\bcURL error \d|\bcurl: \(\d|[Ff]ailed to open stream: |Failed to open TCP connection to/,
    ],
    [
      'TLS',
      'x509: certificate signed by unknown authority',
      /\bx509: \w|\btls: (?:failed|handshake|bad|first)|PKIX path (?:building|validation) failed|\[SSL: [A-Z]|\bSSL routines:|unable to (?:get local issuer|verify the first) certificate/,
    ],
    [
      'proxy',
      'upstream connect error or disconnect/reset before headers',
      /upstream connect error or|no healthy upstream$|while (?:connecting to|reading response header from) upstream/,
    ],
    [
      'gRPC',
      'rpc error: code = Unavailable desc = closed',
      /rpc error: code = |(?:^|: )\d{1,2} (?:UNAVAILABLE|UNKNOWN|INTERNAL|CANCELLED|DEADLINE_EXCEEDED|NOT_FOUND|ALREADY_EXISTS|INVALID_ARGUMENT|PERMISSION_DENIED|RESOURCE_EXHAUSTED|FAILED_PRECONDITION|UNIMPLEMENTED|UNAUTHENTICATED): |Status\(StatusCode=|_InactiveRpcError|\bStatusCode\.[A-Z_]{5}|failed to connect to all addresses|transport: [Ee]rror while dialing|UNAVAILABLE: io exception/,
    ],
    [
      'message broker',
      'Local: Broker transport failure',
      /\bKafkaJS[A-Z]|\bkafka(?: server)?: (?:client has|error while)|Local: Broker transport|not present in metadata after \d|Channel closed by server: \d|reply-code=\d{3}, reply-text=/,
    ],
  ],
  "a cloud SDK's raw error": [
    [
      'AWS',
      'An error occurred (NoSuchKey) when calling the GetObject operation',
      /\) when calling the \w{1,80} operation|\(Service: \w[\w ]{0,40}[;,] Status Code: |\boperation error [\w ]{2,40}: [A-Z]\w{1,60}, |is not authorized to perform: [a-z\d-]{2,40}:|\bstatus code: \d{3}, request id: |\bbotocore\.|\bNoSuch(?:Key|Bucket): |<Code>NoSuch(?:Key|Bucket)<|Task timed out after \d{1,4}\.\d\d seconds|Missing credentials in config|Unable to locate credentials|security token included in the request is (?:invalid|expired)/,
    ],
    [
      'Google Cloud',
      'googleapi: Error 403',
      /\bgoogleapi: (?:Error|got HTTP)|\bgoogle\.api_core\.|<HttpError \d{3} when requesting|Could not (?:load the|automatically determine|find) (?:default )?credentials\. |does not have [a-z]{3,30}\.[a-zA-Z]{3,30}\.[a-zA-Z]{3,30} access to|storage: (?:object|bucket) doesn't exist/,
    ],
    [
      'Azure',
      'AADSTS700016',
      /\bAADSTS\d{5}|\b(?:DefaultAzure|ManagedIdentity)Credential\b|\bRequestId:[\da-f-]{36}\s{1,4}Time:|\bMicrosoft\.Azure\.[A-Z]|\bActivityId: [\da-f-]{36}, Request URI|ErrorCode: (?:Blob|Container)NotFound/,
    ],
  ],
  "a cloud resource's id": [
    ['AWS ARN', 'arn:aws:s3:::carts', /\barn:aws[a-z-]{0,12}:[a-z\d-]{2,40}:[a-z\d-]{0,30}:(?:\d{12}|aws)?:[\w/]/],
    [
      'AWS resource',
      'i-0abc12de34f567890',
      /(?<![\w/-])(?:(?:i|vpc|subnet|sg|vol|eni|ami|snap)-0[\da-f]{16}|(?:i|vpc|subnet|sg|eni|ami)-(?=\d{0,7}[a-f])[\da-f]{8}|ip-(?:10|172|192)(?:-\d{1,3}){3})(?![\w-])/,
    ],
    ['bucket', 's3://carts/7.json', /\b(?:s3a?|gs|abfss?|wasbs?):\/\/[a-z\d]/],
    // With a slash before it, this is the path of an API.
    [
      'Google Cloud resource',
      'projects/shop-prod/topics/carts',
      /(?<![\w/-])projects\/(?:[a-z][a-z\d-]{5,29}|\d{10,13})\/(?:topics|subscriptions|secrets|databases|instances|serviceAccounts|global|(?:zones|regions|locations)\/(?:global|[a-z]{2,12}-[a-z]{4,9}\d)[a-z-]{0,2})\/|\.gserviceaccount\.com\b/,
    ],
    [
      'Azure resource',
      '/resourceGroups/shop/providers/Microsoft.Sql',
      /\/subscriptions\/[\da-f-]{36}\/resourceGroups\/|\/providers\/Microsoft\.\w/i,
    ],
    [
      "service's endpoint",
      'shop.database.windows.net',
      /\.(?:(?:database|servicebus|redis\.cache)\.windows\.net|vault\.azure\.net|(?:documents|database)\.azure\.com|(?:cache|elb|es)\.amazonaws\.com|mongodb\.net)\b|\b(?:sqs|dynamodb|dkr\.ecr)\.[a-z\d-]{9,20}\.amazonaws\.com/,
    ],
  ],
};
