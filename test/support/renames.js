/** A project whose contract uses NO_INVOICE as a reason in several ways, and also as a query value. */
export const PROJECT = {
  'guardia-oas-lint.yaml': 'contracts: [api.yaml]\nregistry: errors.yaml\n',
  'errors.yaml': `# kept
extends: guardia
codes:
  ERR404_NOT_FOUND:
    reasons:
      NO_INVOICE: # since 2020
        message: No such invoice.
      NO_LEDGER:
        message: No such ledger.
`,
  'api.yaml': `openapi: 3.0.3
info: { title: Invoices, version: '1' }
paths:
  /invoices:
    get:
      parameters:
        - { name: filter, in: query, schema: { enum: [NO_INVOICE] } } # unrelated
      responses:
        '200': { description: OK }
        '404':
          description: Missing
          content:
            application/json:
              schema:
                properties:
                  errors: { type: array, items: { $ref: 'schemas.yaml#/Error' } }
              examples:
                NO_INVOICE:
                  value: { errors: [{ code: ERR404_NOT_FOUND, reason: "NO_INVOICE", message: Gone. }] } # why
                text:
                  value: '{"errors": [{"note": "NO_INVOICE", "code": "ERR404_NOT_FOUND", "reason": "NO_INVOICE"}]}'
                file: { externalValue: example.json }
`,
  'schemas.yaml': `Error:
  oneOf: [$ref: '#/Missing']
  discriminator:
    propertyName: reason
    mapping:
      NO_INVOICE: '#/Missing'
Missing:
  properties:
    code: { enum: [ERR404_NOT_FOUND] }
    reason:
      description: |
        * \`NO_INVOICE\` - No such invoice
      enum: [NO_INVOICE, NO_LEDGER]
      x-enum-descriptions: [Invoice, Ledger]
      x-enumDescriptions: { NO_INVOICE: Invoice, NO_LEDGER: Ledger }
`,
  'example.json': '{ "errors": [{ "code": "ERR404_NOT_FOUND", "reason": "NO_INVOICE" }] }\n',
};

export const CONTRACT_FILES = ['api.yaml', 'schemas.yaml', 'example.json'];

/** A file of the project as it should be once the reason has another name. */
export function renamed(file, name) {
  return PROJECT[file].replace(/(?<!enum: \[(?=NO_INVOICE\])|"note": ")NO_INVOICE/g, name);
}

export const REPLACED = PROJECT['errors.yaml']
  .replace('# since 2020', '\n        replacedBy: GONE')
  .concat('      GONE: { message: Gone. }\n');
