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
              example: { error: ERR404_NO_ORDER, message: No such order. }
