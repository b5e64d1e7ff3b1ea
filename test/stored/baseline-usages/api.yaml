openapi: 3.1.0
info: { title: Books, version: '1' }
paths:
  /books:
    get:
      responses:
        '200': { $ref: '#/components/responses/Found' }
        '500': { $ref: '#/components/responses/Failed' }
  /books/{id}:
    get:
      responses:
        '200': { $ref: '#/components/responses/Found' }
        '500': { $ref: '#/components/responses/Failed' }
components:
  responses:
    Found:
      description: Found.
      content: { application/json: { schema: { type: object } } }
    Failed:
      description: Failed.
