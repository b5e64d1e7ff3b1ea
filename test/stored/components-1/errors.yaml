codes:
  https://example.com/errors/out-of-credit:
    status: [402, 403]
    title: Not enough credit
    message: Your balance is {balance}.
    fields:
      balance: { type: integer, example: 30 }
      plan: { type: string, nullable: true, optional: true }
  https://example.com/errors/busy:
    status: 500
    retry: after-delay
    message: Try again later.
