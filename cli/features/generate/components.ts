// The output that holds the registry as OpenAPI components.
import { remember } from '../../../functions/remember.ts';
import { count, printable, series } from '../../../functions/text/wording.ts';
import { Components } from '../../project/components/components.ts';
import { componentsText } from '../../project/components/document.ts';
import type { Generator } from './generator.ts';
import type { GenerationModel } from './model.ts';

const MOST_LISTED = 5;
const built = new WeakMap<GenerationModel, Components>();

const componentsOf = (model: GenerationModel) =>
  remember(built, model, () => new Components(model.registry, model.preset));

export const generateComponents: Generator = (model, { file }) => componentsText(componentsOf(model), file);

/** Says which errors have no example, because the registry has no value for something that they require. */
export function withoutExamples(model: GenerationModel): string[] {
  const components = componentsOf(model);
  const lacking = components.errors.filter((error) => components.lackedExamplesOf(error).length > 0);
  if (lacking.length === 0) return [];
  const lines = lacking.slice(0, MOST_LISTED).map((error) => {
    const members = series(components.lackedExamplesOf(error).map((path) => `"${path}"`));
    return printable(`  ${error.name} has no example, because the registry has no value for ${members}.`);
  });
  const more = lacking.length - lines.length;
  return [
    ...lines,
    ...(more > 0 ? [`  ${count(more, 'more error has', 'more errors have')} none.`] : []),
    '  An example takes its values from the entry\'s message and from the "example" of each of its fields.',
  ];
}
