codes:
  no-job: { status: 404 }
  bad-title: { status: 422 }
