// A fragment may belong to several services, each with its own registry and preset. These functions say which service
// a text applies to.

import path from 'node:path';
import { isText, member } from '../../../../functions/document/node.ts';
import { remember } from '../../../../functions/remember.ts';
import { printable, series } from '../../../../functions/text/wording.ts';
import { relativeTo } from '../../../files/paths.ts';
import type { Topic } from '../../explain/topics.ts';

export interface ServiceTopics {
  readonly service: string;
  readonly topics: readonly Topic[];
}

/** Names a service by its title and by its contract's path from `file`, because titles need not be unique. */
export function serviceName(contract: string, data: unknown, file: string): string {
  const title = member(member(data, 'info'), 'title');
  const relative = printable(relativeTo(path.dirname(file), contract));
  return isText(title) ? `${title} (${relative})` : relative;
}

/** Returns each distinct topic once. A topic that only some of the services have names them in its first row. */
export function mergeTopics(all: readonly ServiceTopics[]): Topic[] {
  const merged = new Map<string, { topic: Topic; services: Set<string> }>();
  for (const { service, topics } of all)
    for (const topic of topics)
      remember(merged, JSON.stringify(topic), () => ({ topic, services: new Set<string>() })).services.add(service);
  const total = new Set(all.map(({ service }) => service)).size;
  return [...merged.values()].map(({ topic, services }) => {
    if (services.size === total) return topic;
    const label = services.size > 1 ? 'Services' : 'Service';
    return { title: topic.title, rows: { [label]: series([...services], 'and', services.size), ...topic.rows } };
  });
}
