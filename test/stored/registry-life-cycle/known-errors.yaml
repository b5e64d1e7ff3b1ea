extends: guardia
language: en
codes:
  ERR404_NOT_FOUND:
    status: [404, 410]
    retry: after-delay
    reasons:
      NO_INVOICE:
        message: No invoice has this id.
        retry: backoff
        deprecated: The name was unclear.
        replacedBy: INVOICE_NOT_FOUND
      NO_BILL:
        message: No bill has this id.
        retry: never
        deprecated: true
      INVOICE_NOT_FOUND:
        message: { en: No invoice has this id., pt: Nenhuma fatura tem este id., es: Ninguna factura tiene este id. }
        retry: after-fix
        docs: https://example.com/help/invoices_(old)
        owner: billing
        x-ticket: { id: 7 }
