# Breaks every rule of the guardia preset but registry-valid, so that each kind of entry is in the baseline.
openapi: 3.0.3
info: { title: Stored, version: '1' }
x-guardia-ignore: { guardia-nope: Unknown. }
paths:
  /a/{id}:
    get:
      deprecated: true
      responses:
        '200': { description: No body. }
        '304': { description: A body., content: { text/plain: { schema: { type: string } } } }
        '307': { description: No Location. }
        '409': { $ref: ./responses.yaml#/Bare }
        '418': { $ref: ./responses.yaml#/Bare }
        '429': { $ref: ./responses.yaml#/Bare }
        4XX: { $ref: ./responses.yaml#/Bare }
        '99': { description: No status. }
    put:
      responses:
        '400': { $ref: ./responses.yaml#/NoEnvelope }
        '401': { $ref: ./responses.yaml#/Wrong }
        '403': { $ref: ./responses.yaml#/NoFields }
