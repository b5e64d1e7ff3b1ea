Bare: { description: No body. }
NoEnvelope:
  description: A string.
  content: { application/json: { schema: { type: string } } }
NoFields:
  description: Open items.
  content:
    application/json:
      schema: { required: [errors], properties: { errors: { items: { type: object } } } }
Wrong:
  description: Faulty values.
  content:
    application/json:
      schema:
        required: [errors]
        properties:
          errors:
            items:
              required: [code, reason, message]
              properties: { code: { type: string }, reason: { type: string }, message: { type: string } }
      example:
        errors:
          - { code: E1, reason: lower, message: It failed. }
          - { code: ERR404_NOT_FOUND, reason: UNKNOWN, message: Host 10.0.0.8 is down. }
          - { code: ERR401_UNKNOWN, reason: USER_NOT_FOUND, message: It failed. }
          - { code: ERR401_UNAUTHORIZED, reason: PENDING, message: PENDING }
