import { explainTopic } from '../features/explain/explain.ts';
import type { Reply } from '../features/reply.ts';
import { standaloneRulePage } from '../output/rule-page.ts';
import { type ConfigurationOptions, resolveConfiguration } from '../project/configuration.ts';

/** Runs the `explain` command. A rule's page needs no configuration, so it is shown even if the settings are broken. */
export async function explain(topic: string | undefined, flags: ConfigurationOptions): Promise<Reply> {
  const page = topic && (standaloneRulePage(topic) ?? standaloneRulePage(`guardia-${topic}`));
  return page
    ? { text: page }
    : explainTopic(topic, await resolveConfiguration(flags, { needs: topic ? 'any' : undefined }));
}
