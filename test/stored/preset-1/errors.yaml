codes:
  20404:
    status: 404
    reasons:
      job_gone: { message: No such job. }
  20500:
    message: It failed.
