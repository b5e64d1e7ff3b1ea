openapi: 3.0.3
info: { title: Books, version: '1' }
paths:
  /books:
    get:
      responses:
        '200':
          description: Books.
          content: { application/json: { schema: { type: object } } }
