openapi: 3.0.3
info: { title: Orders, version: '1' }
paths:
  /orders:
    get:
      responses:
        '404':
          description: No such order.
          content:
            application/json:
              example: { errors: [{ code: ERR404_NOT_FOUND, reason: NO_ORDER, message: No such order. }] }
