import { ErrorCodes, Message, type MessageWriter, ResponseError } from 'vscode-languageserver/node';

/**
 * Enforces the order of messages that the protocol requires, which its library does not: `initialize` comes first and
 * once, and only `exit` follows `shutdown`.
 */
export class Lifecycle {
  state: 'new' | 'running' | 'shut down' = 'new';

  constructor(private readonly writer: MessageWriter) {}

  /** Passes a message on if it is in order. Otherwise a request gets an error, and a notification is dropped. */
  handle(message: Message, next: (message: Message) => void | Promise<void>): void | Promise<void> {
    if (Message.isRequest(message)) {
      const error = this.errorFor(message.method);
      const response = { jsonrpc: message.jsonrpc, id: message.id, error: error?.toJson() };
      return error ? this.writer.write(response) : next(message);
    }
    if (!Message.isNotification(message) || message.method === 'exit' || this.state === 'running') return next(message);
  }

  private errorFor(method: string): ResponseError | undefined {
    if (this.state === 'shut down') return new ResponseError(ErrorCodes.InvalidRequest, 'The server has shut down.');
    if (this.state === 'new' && method !== 'initialize')
      return new ResponseError(ErrorCodes.ServerNotInitialized, 'The first request must be "initialize".');
    if (this.state === 'running' && method === 'initialize')
      return new ResponseError(ErrorCodes.InvalidRequest, 'The server is already initialized.');
    return undefined;
  }
}
