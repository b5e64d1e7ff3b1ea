extends: problem
requiredHeaders:
  500: [X-Trace]
