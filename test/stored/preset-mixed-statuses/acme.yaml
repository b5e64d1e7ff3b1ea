extends: http
body:
  error: errors[]
  code: code
  status: status
  mixedStatuses: true
off: [guardia-errors-documented]
