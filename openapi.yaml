openapi: 3.1.0
info:
  title: Telltale
  version: 1.0.0
  summary: What is in this sequence that is not in that reference?
paths:
  /healthz:
    get:
      operationId: getHealth
      summary: Whether the process is alive
      responses:
        '200':
          description: It is.
