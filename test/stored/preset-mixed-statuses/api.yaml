openapi: 3.0.3
info: { title: Jobs, version: "1" }
paths:
  /jobs:
    post:
      responses:
        "204": { description: Done. }
        "400":
          description: Several errors.
          content:
            application/json:
              schema:
                type: object
                properties:
                  errors: { type: array, items: { type: object, properties: { code: { type: string } } } }
              example:
                errors:
                  - { code: no-job, status: 404 }
                  - { code: bad-title, status: 409 }
