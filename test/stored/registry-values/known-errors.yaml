docs: https://example.com/errors/{code}
codes:
  out_of_credit:
    status: 402
    name: NoCredit
    title: { en: Not enough credit, pt: Crédito insuficiente }
    message:
      en: Your balance is {balance}, but this costs {cost}.
      pt: O saldo é {balance}, mas isto custa {cost}.
    params:
      cost: { type: integer, example: 50 }
    fields:
      balance: { type: integer, example: 30 }
      accounts: { type: array, items: string, optional: true }
      currency: string
      kind: { const: prepaid }
