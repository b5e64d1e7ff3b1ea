// Generates contracts of a given size. Each shape stresses a different part of the linter.
import fs from 'node:fs';

const STATUSES = [400, 401, 404, 409, 500];
const text = (description) => ({ type: 'string', description });
const body = (schema) => ({ description: 'The answer.', content: { 'application/json': { schema } } });

/** The path item at each index. */
export const SHAPES = {
  ordinary: (index) => ({
    get: {
      operationId: `getThing${index}`,
      summary: `Reads one thing of kind ${index}`,
      parameters: [{ name: 'id', in: 'query', required: true, schema: { type: 'string' } }],
      responses: {
        200: body({ type: 'object', properties: { id: text('Its id.'), [`name${index}`]: text('Its name.') } }),
        [STATUSES[index % STATUSES.length]]: body({ $ref: '#/components/schemas/Error' }),
      },
    },
  }),
  findings: () => ({ get: { responses: { 299: {}, 404: {} } }, put: {} }),
  keys: (index) => ({ 'x-keys': Object.fromEntries([...'abcdefghijklmnop'].map((key) => [key, index % 10])) }),
  prose: (index) => ({ description: `Thing ${index} → is: a thing, and [no] other.\n`.repeat(200) }),
};

const ROOT = {
  openapi: '3.0.3',
  info: { title: 'Things', version: '1' },
  components: { schemas: { Error: { type: 'object', properties: { message: text('What went wrong.') } } } },
};

function yamlOf(value, indent) {
  const inner = `${indent}  `;
  if (typeof value === 'string' && value.includes('\n'))
    return ` |${`\n${value.trimEnd()}`.replaceAll('\n', `\n${indent}`)}`;
  if (typeof value !== 'object') return ` ${/^#/.test(value) ? `'${value}'` : value}`;
  if (Array.isArray(value)) return value.map((item) => `\n${indent}- ${yamlOf(item, inner).trimStart()}`).join('');
  const members = Object.entries(value).map(([key, member]) => `\n${indent}${key}:${yamlOf(member, inner)}`);
  return members.join('') || ' {}';
}

/** Writes a contract of about this many bytes, in the syntax that the file's extension names. */
export function writeShape(file, shape, bytes) {
  const isJson = file.endsWith('.json');
  const items = [];
  for (let size = 0; size < bytes; size += Buffer.byteLength(items.at(-1))) {
    const [route, item] = [`/things${items.length}`, SHAPES[shape](items.length)];
    items.push(isJson ? `"${route}":${JSON.stringify(item)}` : `\n  ${route}:${yamlOf(item, '    ')}`);
  }
  const whole = isJson
    ? `${JSON.stringify(ROOT).slice(0, -1)},"paths":{${items.join(',')}}}`
    : `${yamlOf(ROOT, '').trimStart()}\npaths:${items.join('')}\n`;
  fs.writeFileSync(file, whole);
  return file;
}
