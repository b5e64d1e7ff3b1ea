openapi: 3.0.3
info: { title: Jobs, version: '1' }
paths:
  /jobs:
    get:
      responses:
        '204': { description: No jobs. }
        default: { $ref: '#/components/responses/Error' }
        '404':
          description: Not found.
          content:
            application/json:
              schema: { $ref: '#/components/schemas/Errors' }
              examples:
                unknownCode: { value: { errors: [{ code: 21404 }] } }
                otherStatus: { value: { errors: [{ code: 20500 }] } }
                unknownReason: { value: { errors: [{ code: 20404, details: [{ issue: made_up }] }] } }
                valid: { value: { errors: [{ code: 20404, status: 404, details: [{ issue: job_gone }] }] } }
components:
  responses:
    Error:
      description: An error.
      content:
        application/json:
          schema: { $ref: '#/components/schemas/Errors' }
  schemas:
    Errors:
      type: object
      required: [errors]
      properties:
        errors:
          type: array
          items:
            type: object
            required: [code]
            properties:
              code: { type: integer }
