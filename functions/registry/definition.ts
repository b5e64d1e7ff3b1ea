// A Known Errors registry as a team writes it. registry.ts has the resolved form that the rules use.

export const RETRIES = ['never', 'after-fix', 'backoff', 'after-delay'] as const;
export type Retry = (typeof RETRIES)[number];

/** The keys that a preset's `registryRequires` can name. */
export const REQUIRABLE_KEYS = ['message', 'retry', 'description', 'treatment', 'status'] as const;
export type RequirableKey = (typeof REQUIRABLE_KEYS)[number];

export interface ReasonDefinition {
  description?: string;
  message?: string;
  retry?: Retry;
  treatment?: string;
}

export interface CodeDefinition extends ReasonDefinition {
  status?: number | number[];
  reasons?: Record<string, ReasonDefinition>;
}

export interface RegistryDefinition {
  $schema?: string;
  extends?: 'guardia';
  codes?: Record<string, CodeDefinition>;
}
