// The text of the components file.

import { COMPONENTS_MARKER } from '../../../functions/document/components-marker.ts';
import type { Mapping } from '../../../functions/document/node.ts';
import { blockText } from '../../files/edit/render.ts';
import type { Style } from '../../files/edit/style.ts';
import { decode } from '../../files/encoding.ts';
import { toJson } from '../../files/json-text.ts';
import { HEADER, HEADER_ADVICE } from '../generated-code/header.ts';
import { type Components, refsInto, type Section } from './components.ts';

const YAML_STYLE: Style = {
  json: false,
  decoded: decode(Buffer.alloc(0)),
  newline: '\n',
  indent: '  ',
  listIndent: '  ',
  dash: '- ',
  space: ' ',
  statusQuote: "'",
  textQuote: "'",
};

/** Returns the text of a components file: JSON if its name says so, and otherwise YAML. */
export function componentsText(components: Components, file: string): string {
  const section = (name: Section): Mapping =>
    Object.fromEntries(
      components.errors.flatMap((error) => {
        const data = components.dataOf(name, error.name, refsInto(''));
        return data ? [[error.name, data]] : [];
      }),
    );
  const isJson = file.toLowerCase().endsWith('.json');
  const document = {
    // Only 3.1 allows a document without paths. The components themselves are valid in 3.0 too.
    openapi: '3.1.0',
    // JSON has no comments, so there the marker holds the header.
    [COMPONENTS_MARKER]: isJson ? `${HEADER} ${HEADER_ADVICE}` : true,
    info: { title: 'Known errors', version: '1' },
    components: { schemas: section('schemas'), examples: section('examples'), responses: section('responses') },
  };
  return isJson
    ? `${toJson(document, '  ')}\n`
    : `# ${HEADER}\n# ${HEADER_ADVICE}${blockText(document, YAML_STYLE, '')}\n`;
}
