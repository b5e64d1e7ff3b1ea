/** What stands for the message of a new reason until a person writes one. */
export const PLACEHOLDER = 'TODO: write the message that a client should see.';

/** Such a message is a note to the team, and must never be copied into a contract. */
export function isPlaceholder(message: string): boolean {
  return /^\s*TODO(?::|\.?\s*$)/.test(message);
}
