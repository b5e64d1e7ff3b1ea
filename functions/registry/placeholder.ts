/** The message that a new reason has until someone writes a real one. */
export const PLACEHOLDER = 'TODO: write the message that a client should see.';

/** Whether a message is a TODO note, which must never be copied into a contract. */
export function isPlaceholder(message: string): boolean {
  return /^\s*TODO(?::|\.?\s*$)/.test(message);
}
