openapi: 3.0.3
info: { title: Orders, version: '1' }
paths:
  /orders:
    get:
      responses:
        '200':
          description: The orders.
          content:
            application/json:
              schema: { type: array, items: { type: string } }
        '402':
          $ref: errors.openapi.yaml#/components/responses/OutOfCredit
        '403':
          $ref: errors.openapi.yaml#/components/responses/OutOfCredit_403
        '500':
          $ref: errors.openapi.json#/components/responses/Busy
