openapi: 3.1.0
info:
  title: Telltale
  version: 1.0.0
  summary: What is in this sequence that is not in that reference?
  description: |
    A word of a target is **specific** when it is absent from the reference while every proper
    factor of it is present. Post targets against a named reference, or bring the reference along,
    and choose a view of the specific words.

    ```sh
    curl --data-binary abaab http://127.0.0.1:8080/v1/references/paper/occurrences
    ```

    The examples use that request: `paper` is the built-in reference `abbab`.

    - Positions count from zero and intervals are half-open, as in BED, except in `table`.
    - Options apply in this order: the `min_*` and `max_length` filters, judged on the whole input;
      `contains`; `record` with `start` and `end`; `sort`; `offset` and `limit`. Counts describe
      what is left before `offset` and `limit`.
    - An option that is unknown, or makes no sense for the view, is a 400 that lists the valid ones.
    - An error is an RFC 9457 problem document with a stable `code`. An unknown path is a 404
      (`unknown_route`), and a wrong method a 405 (`method_not_allowed`) with `Allow`.
    - Every response has the headers `Telltale-Version` and `X-Request-Id`.
    - Every `GET` route takes `HEAD`, and every route takes `OPTIONS`.
    - Later releases may add options, fields and codes, but remove none.
servers:
  - url: .
    description: The daemon that served this file, under whatever path prefix.
  - url: http://127.0.0.1:8080
    description: A daemon on this machine, with its default settings.
tags:
  - name: Scan
    description: Targets against a loaded reference, or the union of several.
  - name: Compare
    description: Targets against a reference that the request brings, and that is not kept.
  - name: References
    description: The references that the daemon holds.
  - name: Operations
    description: Health, metrics, and the daemon's own files.
security:
  - {}
  - apiKey: []
  - adminKey: []

paths:
  /v1/references/{names}/occurrences:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanOccurrences
      summary: Where each specific word lies
      description: No occurrence contains another, so they are in order of both start and end.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &occurrences-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, ndjson, tsv, bed, fasta], default: json}
        - $ref: '#/components/parameters/spell'
        - $ref: '#/components/parameters/min_length'
        - $ref: '#/components/parameters/max_length'
        - $ref: '#/components/parameters/min_count'
        - $ref: '#/components/parameters/min_records'
        - $ref: '#/components/parameters/min_samples'
        - $ref: '#/components/parameters/canonical'
        - $ref: '#/components/parameters/contains'
        - $ref: '#/components/parameters/record'
        - $ref: '#/components/parameters/start'
        - $ref: '#/components/parameters/end'
        - $ref: '#/components/parameters/letters'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
      responses: &occurrences-responses
        '200': {$ref: '#/components/responses/Occurrences'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/regions:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanRegions
      summary: Runs of overlapping occurrences
      description: A region is a run of occurrences that overlap by at least one letter.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &regions-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, ndjson, tsv, bed, fasta], default: json}
        - $ref: '#/components/parameters/spell'
        - $ref: '#/components/parameters/min_length'
        - $ref: '#/components/parameters/max_length'
        - $ref: '#/components/parameters/min_count'
        - $ref: '#/components/parameters/min_records'
        - $ref: '#/components/parameters/min_samples'
        - $ref: '#/components/parameters/canonical'
        - $ref: '#/components/parameters/contains'
        - $ref: '#/components/parameters/record'
        - $ref: '#/components/parameters/start'
        - $ref: '#/components/parameters/end'
        - $ref: '#/components/parameters/letters'
        - $ref: '#/components/parameters/sort'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
      responses: &regions-responses
        '200': {$ref: '#/components/responses/Regions'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/words:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanWords
      summary: The distinct words, with their counts
      description: Words are in order of code point unless `sort` is given.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &words-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, ndjson, tsv, fasta], default: json}
        - $ref: '#/components/parameters/spell'
        - $ref: '#/components/parameters/min_length'
        - $ref: '#/components/parameters/max_length'
        - $ref: '#/components/parameters/min_count'
        - $ref: '#/components/parameters/min_records'
        - $ref: '#/components/parameters/min_samples'
        - $ref: '#/components/parameters/canonical'
        - $ref: '#/components/parameters/contains'
        - $ref: '#/components/parameters/record'
        - $ref: '#/components/parameters/start'
        - $ref: '#/components/parameters/end'
        - $ref: '#/components/parameters/sort'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
      responses: &words-responses
        '200': {$ref: '#/components/responses/Words'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/summary:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanSummary
      summary: Totals, word lengths and density
      description: Small whatever the size of the targets. The totals cover all of them.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &summary-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, tsv], default: json}
        - $ref: '#/components/parameters/min_length'
        - $ref: '#/components/parameters/max_length'
        - $ref: '#/components/parameters/min_count'
        - $ref: '#/components/parameters/min_records'
        - $ref: '#/components/parameters/min_samples'
        - $ref: '#/components/parameters/canonical'
        - $ref: '#/components/parameters/contains'
        - $ref: '#/components/parameters/record'
        - $ref: '#/components/parameters/start'
        - $ref: '#/components/parameters/end'
        - $ref: '#/components/parameters/letters'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
      responses: &summary-responses
        '200': {$ref: '#/components/responses/Summary'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/trie:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanTrie
      summary: The words as a trie
      description: With `offset` or `limit`, the trie of that page of words.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &trie-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, dot], default: json}
        - $ref: '#/components/parameters/min_length'
        - $ref: '#/components/parameters/max_length'
        - $ref: '#/components/parameters/min_count'
        - $ref: '#/components/parameters/min_records'
        - $ref: '#/components/parameters/min_samples'
        - $ref: '#/components/parameters/canonical'
        - $ref: '#/components/parameters/contains'
        - $ref: '#/components/parameters/record'
        - $ref: '#/components/parameters/start'
        - $ref: '#/components/parameters/end'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
      responses: &trie-responses
        '200': {$ref: '#/components/responses/Trie'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/table:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanTable
      summary: The paper's table Ts
      description: For each position, the last position of the occurrence that starts there, or -1.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &table-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json], default: json}
        - $ref: '#/components/parameters/min_length'
        - $ref: '#/components/parameters/max_length'
        - $ref: '#/components/parameters/min_count'
        - $ref: '#/components/parameters/min_records'
        - $ref: '#/components/parameters/min_samples'
        - $ref: '#/components/parameters/canonical'
        - $ref: '#/components/parameters/contains'
        - $ref: '#/components/parameters/record'
        - $ref: '#/components/parameters/start'
        - $ref: '#/components/parameters/end'
        - $ref: '#/components/parameters/letters'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
      responses: &table-responses
        '200': {$ref: '#/components/responses/Table'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/compare/occurrences:
    parameters: &build-options
      - $ref: '#/components/parameters/alphabet'
      - $ref: '#/components/parameters/strands'
      - $ref: '#/components/parameters/engine'
    post:
      tags: [Compare]
      operationId: compareOccurrences
      summary: Where each specific word lies
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *occurrences-options
      responses: *occurrences-responses

  /v1/compare/regions:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareRegions
      summary: Runs of overlapping occurrences
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *regions-options
      responses: *regions-responses

  /v1/compare/words:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareWords
      summary: The distinct words, with their counts
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *words-options
      responses: *words-responses

  /v1/compare/summary:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareSummary
      summary: Totals, word lengths and density
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *summary-options
      responses: *summary-responses

  /v1/compare/trie:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareTrie
      summary: The words as a trie
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *trie-options
      responses: *trie-responses

  /v1/compare/table:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareTable
      summary: The paper's table Ts
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *table-options
      responses: *table-responses

  /v1/references:
    get:
      tags: [References]
      operationId: listReferences
      summary: Every reference, with its status
      responses:
        '200':
          description: The references, loading and failed ones too.
          headers: &common-headers
            Telltale-Version: {$ref: '#/components/headers/Telltale-Version'}
            X-Request-Id: {$ref: '#/components/headers/X-Request-Id'}
          content:
            application/json:
              schema:
                type: object
                required: [references]
                properties:
                  references: {type: array, items: {$ref: '#/components/schemas/Reference'}}
              example:
                references: [{name: human, status: loading, available: false, progress: 0.42}]
        '401': {$ref: '#/components/responses/Unauthorized'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{name}:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [References]
      operationId: getReference
      summary: One reference's details
      responses:
        '200':
          description: The reference.
          headers: *common-headers
          content:
            application/json:
              schema: {$ref: '#/components/schemas/Reference'}
              example:
                name: paper
                status: ready
                available: true
                digest: t51FStYBrcmd-aELHv0pk_nE7LB6Xav_
                alphabet: text
                strands: forward
                engine: dawg
                records: 1
                length: 5
                bytes: 512
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherProblem'}
    put:
      tags: [References]
      operationId: putReference
      summary: Add or replace a reference
      description: >-
        Requests under way finish on the old reference, and a failure leaves it in place. With
        `--data-dir`, a 200 or 201 means that the new one is on the disk. A replacement whose
        guessed alphabet differs from the old one's is a 422 (`alphabet_changed`): give `alphabet`
        to change it.
      security: [adminKey: []]
      parameters:
        - $ref: '#/components/parameters/alphabet'
        - $ref: '#/components/parameters/strands'
        - $ref: '#/components/parameters/engine'
        - $ref: '#/components/parameters/input'
        - name: Prefer
          in: header
          description: '`respond-async` answers 202 once the body is read, and then builds.'
          schema: {type: string, examples: [respond-async]}
      requestBody: {$ref: '#/components/requestBodies/Reference'}
      responses:
        '200':
          description: It replaced another, and is ready.
          headers:
            Telltale-Warnings: {$ref: '#/components/headers/Telltale-Warnings'}
            Telltale-Version: {$ref: '#/components/headers/Telltale-Version'}
            X-Request-Id: {$ref: '#/components/headers/X-Request-Id'}
          content: &stored
            application/json:
              schema: {$ref: '#/components/schemas/StoredReference'}
        '201':
          description: It is new, and ready.
          headers:
            Location: {$ref: '#/components/headers/Location'}
            Telltale-Warnings: {$ref: '#/components/headers/Telltale-Warnings'}
            Telltale-Version: {$ref: '#/components/headers/Telltale-Version'}
            X-Request-Id: {$ref: '#/components/headers/X-Request-Id'}
          content: *stored
        '202':
          description: >-
            It is being built. Its details show the progress, or the failure. It has taken effect
            once they are `ready` and their `digest` is this answer's `upload_digest`. A restart
            loses the build, and leaves the old reference `ready`.
          headers:
            Location: {$ref: '#/components/headers/Location'}
            Telltale-Warnings: {$ref: '#/components/headers/Telltale-Warnings'}
            Preference-Applied:
              required: true
              schema: {type: string, const: respond-async}
            Telltale-Version: {$ref: '#/components/headers/Telltale-Version'}
            X-Request-Id: {$ref: '#/components/headers/X-Request-Id'}
          content:
            application/json:
              schema: {$ref: '#/components/schemas/AcceptedReference'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '409': {$ref: '#/components/responses/Conflict'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        '507': {$ref: '#/components/responses/DiskFull'}
        default: {$ref: '#/components/responses/OtherProblem'}
    delete:
      tags: [References]
      operationId: deleteReference
      summary: Remove a reference
      description: Requests under way finish on it. A build under this name is called off.
      security: [adminKey: []]
      responses:
        '204':
          description: It is gone.
          headers: *common-headers
        '401': {$ref: '#/components/responses/Unauthorized'}
        '403': {$ref: '#/components/responses/Forbidden'}
        '404': {$ref: '#/components/responses/NotFound'}
        '507': {$ref: '#/components/responses/DiskFull'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{name}/automaton:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [References]
      operationId: getAutomaton
      summary: A small reference's DAWG, with its links
      description: For a reference whose positions and records number at most 10,000 together.
      parameters:
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, dot], default: json}
      responses:
        '200': {$ref: '#/components/responses/Automaton'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /healthz:
    get:
      tags: [Operations]
      operationId: getHealth
      summary: Whether the process is alive
      security: []
      responses:
        '200':
          description: It is, even while references load.
          headers: *common-headers
          content:
            application/json:
              schema:
                type: object
                required: [status]
                properties:
                  status: {type: string, const: ok}
              example: {status: ok}
        4XX: {$ref: '#/components/responses/OtherProblem'}

  /readyz:
    get:
      tags: [Operations]
      operationId: getReadiness
      summary: Whether to send it work
      security: []
      responses:
        '200':
          description: Every start-up reference is loaded, and the daemon is not draining.
          headers: *common-headers
          content:
            application/json:
              schema:
                type: object
                required: [status]
                properties:
                  status: {type: string, const: ready}
              example: {status: ready}
        '503': {$ref: '#/components/responses/Unavailable'}
        4XX: {$ref: '#/components/responses/OtherProblem'}

  /metrics:
    get:
      tags: [Operations]
      operationId: getMetrics
      summary: Metrics for Prometheus
      responses:
        '200':
          description: Metrics named `telltale_*`, in Prometheus's text format.
          headers: *common-headers
          content:
            text/plain:
              schema: {type: string}
        '401': {$ref: '#/components/responses/Unauthorized'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /openapi.yaml:
    get:
      tags: [Operations]
      operationId: getSpecification
      summary: This specification
      security: []
      responses:
        '200':
          description: The specification of the release that is running.
          headers: *common-headers
          content:
            application/yaml:
              schema: {type: string}
        4XX: {$ref: '#/components/responses/OtherProblem'}

  /:
    get:
      tags: [Operations]
      operationId: getPage
      summary: The web page
      security: []
      responses:
        '200':
          description: A page that uses only the routes described here.
          headers: *common-headers
          content:
            text/html:
              schema: {type: string}
        4XX: {$ref: '#/components/responses/OtherProblem'}

  /web/{file}:
    get:
      tags: [Operations]
      operationId: getPageFile
      summary: A script, style sheet or picture of the web page
      description: The files are built into the program, and change from release to release.
      security: []
      parameters:
        - {name: file, in: path, required: true, schema: {type: string}}
      responses:
        '200':
          description: The file.
          headers: *common-headers
          content:
            '*/*':
              schema: {type: string}
        '404': {$ref: '#/components/responses/NotFound'}
        4XX: {$ref: '#/components/responses/OtherProblem'}

components:
  securitySchemes:
    apiKey:
      type: http
      scheme: bearer
      description: A key from `--api-key-file`. Without that flag, reading needs no key.
    adminKey:
      type: http
      scheme: bearer
      description: A key from `--admin-key-file`. Without that flag, PUT and DELETE are off.

  parameters:
    name:
      name: name
      in: path
      required: true
      schema: {$ref: '#/components/schemas/Name'}
      example: paper
    names:
      name: names
      in: path
      required: true
      description: >-
        One reference, or a union such as `father,mother`, whose members must agree in alphabet and
        strands.
      schema: {type: array, minItems: 1, items: {$ref: '#/components/schemas/Name'}}
      example: [paper]
    spell:
      name: spell
      in: query
      description: '`false` leaves out `word` and `sequence`. Not with FASTA.'
      schema: {type: boolean, default: true}
    min_length:
      name: min_length
      in: query
      description: Keep words of at least this many letters.
      schema: {$ref: '#/components/schemas/Count'}
    max_length:
      name: max_length
      in: query
      description: Keep words of at most this many letters.
      schema: {$ref: '#/components/schemas/Rank'}
    min_count:
      name: min_count
      in: query
      description: Keep words that occur at least this often.
      schema: {$ref: '#/components/schemas/Count'}
    min_records:
      name: min_records
      in: query
      description: Keep words seen in at least this many records, or in `all`.
      schema: {$ref: '#/components/schemas/Threshold'}
    min_samples:
      name: min_samples
      in: query
      description: Keep words seen in at least this many samples, or in `all`.
      schema: {$ref: '#/components/schemas/Threshold'}
    canonical:
      name: canonical
      in: query
      description: >-
        Count a word and its reverse complement as one, listed under the smaller spelling.
        Occurrences keep the target's spelling. Needs a reference on both strands.
      schema: {type: boolean, default: false}
    contains:
      name: contains
      in: query
      description: >-
        Keep the words, or the whole regions, that hold this text; on either strand under
        `canonical`. No specific word holds another, so a whole word selects its own occurrences.
      schema: {type: string, maxLength: 1023}
    record:
      name: record
      in: query
      description: Answer for one target only, by its rank from 1.
      schema: {$ref: '#/components/schemas/Rank'}
    start:
      name: start
      in: query
      description: With `record`, keep what overlaps the window that starts here.
      schema: {$ref: '#/components/schemas/Count'}
    end:
      name: end
      in: query
      description: With `record`, the position after the window.
      schema: {$ref: '#/components/schemas/Rank'}
    letters:
      name: letters
      in: query
      description: With `record`, in JSON, add the target's letters in the window.
      schema: {type: boolean, default: false}
    sort:
      name: sort
      in: query
      description: >-
        A leading `-` reverses the order. `sequence` means `word`, and `occurrences` means `count`.
        Sorted regions come as one list, in place of `targets`.
      schema:
        type: string
        enum: [word, sequence, position, length, count, occurrences,
               -word, -sequence, -position, -length, -count, -occurrences]
    offset:
      name: offset
      in: query
      description: Skip this many items.
      schema: {$ref: '#/components/schemas/Count'}
    limit:
      name: limit
      in: query
      description: >-
        List at most this many items in all: occurrences, regions, words, entries of a table, or
        targets of a summary. Counts stay whole. By default there is no limit, except for 1,000
        targets in a summary.
      schema: {$ref: '#/components/schemas/Count'}
    input:
      name: input
      in: query
      description: >-
        `lines`: a bare body holds one sequence a line. Otherwise bare DNA and protein lines are
        joined.
      schema: {type: string, enum: [auto, lines], default: auto}
    alphabet:
      name: alphabet
      in: query
      description: '`auto` judges by the letters; in a comparison, by those of both sides.'
      schema: {type: string, enum: [auto, dna, protein, text], default: auto}
    strands:
      name: strands
      in: query
      description: >-
        `both` adds the reverse complements to a DNA reference. `auto` is `both` for DNA, and
        otherwise `forward`. A target is always read as given.
      schema: {type: string, enum: [auto, both, forward], default: auto}
    engine:
      name: engine
      in: query
      description: >-
        The engines give the same answers. `dawg` is the faster. `compact` takes a tenth of the
        memory, and only DNA. `auto` chooses by size and by the memory available.
      schema: {type: string, enum: [auto, dawg, compact], default: auto}

  requestBodies:
    Targets:
      required: true
      description: >-
        A body is recognised by its bytes, whatever `Content-Type` says. A sample is one multipart
        part, or the JSON targets that share a `sample`. Any other body is one sample.
      content:
        application/octet-stream:
          schema: {$ref: '#/components/schemas/SequenceFile'}
          example: abaab
        application/json:
          schema:
            type: object
            required: [targets]
            additionalProperties: false
            properties:
              targets: {$ref: '#/components/schemas/Sequences'}
          example: {targets: [abaab, {id: x, sequence: bbb}]}
        multipart/form-data:
          schema:
            type: object
            required: [targets]
            properties:
              targets: {$ref: '#/components/schemas/SequenceFiles'}
    Comparison:
      required: true
      content:
        application/json:
          schema:
            type: object
            required: [reference, targets]
            additionalProperties: false
            properties:
              reference: {$ref: '#/components/schemas/Sequences'}
              targets: {$ref: '#/components/schemas/Sequences'}
          example: {reference: abbab, targets: abaab}
        multipart/form-data:
          schema:
            type: object
            required: [reference, targets]
            properties:
              reference: {$ref: '#/components/schemas/SequenceFiles'}
              targets: {$ref: '#/components/schemas/SequenceFiles'}
    Reference:
      required: true
      content:
        application/octet-stream:
          schema: {$ref: '#/components/schemas/SequenceFile'}
          example: ">chr1\nGATTACAGATTACA\n"
        application/json:
          schema:
            type: object
            required: [reference]
            additionalProperties: false
            properties:
              reference: {$ref: '#/components/schemas/Sequences'}
          example: {reference: [{id: chr1, sequence: GATTACAGATTACA}]}
        multipart/form-data:
          schema:
            type: object
            required: [reference]
            properties:
              reference: {$ref: '#/components/schemas/SequenceFiles'}

  headers:
    Telltale-Version:
      required: true
      description: The release that answered.
      schema: {type: string, examples: [1.0.0]}
    X-Request-Id:
      required: true
      description: The request's id in the log.
      schema: {type: string}
    Telltale-Warnings:
      description: The codes of the warnings, separated by commas. Absent if there are none.
      schema: {type: string, examples: ['gaps_dropped, duplicate_ids']}
    Telltale-Truncated:
      description: Present if more items follow those listed.
      schema: {type: string, const: 'true'}
    Location:
      required: true
      description: The reference's details, relative to the request.
      schema: {type: string}

  responses:
    Occurrences:
      description: The occurrences, target by target.
      headers: &answer-headers
        Telltale-Warnings: {$ref: '#/components/headers/Telltale-Warnings'}
        Telltale-Truncated: {$ref: '#/components/headers/Telltale-Truncated'}
        Telltale-Version: {$ref: '#/components/headers/Telltale-Version'}
        X-Request-Id: {$ref: '#/components/headers/X-Request-Id'}
      content:
        application/json:
          schema: {$ref: '#/components/schemas/OccurrencesAnswer'}
          example:
            references: &paper [{name: paper, digest: t51FStYBrcmd-aELHv0pk_nE7LB6Xav_}]
            alphabet: text
            strands: forward
            warnings: []
            count: 2
            targets:
              - id: '1'
                length: 5
                count: 2
                occurrences: [{start: 0, end: 3, word: aba}, {start: 2, end: 4, word: aa}]
        application/x-ndjson:
          schema: {type: string, contentSchema: {$ref: '#/components/schemas/OccurrenceRow'}, description: One object a line.}
          example: |
            {"id":"1","start":0,"end":3,"word":"aba"}
            {"id":"1","start":2,"end":4,"word":"aa"}
        text/tab-separated-values:
          schema: {$ref: '#/components/schemas/Tsv'}
          example: "id\tstart\tend\tword\n1\t0\t3\taba\n1\t2\t4\taa\n"
        text/x-bed:
          schema: {type: string, description: 'Id, start, end and, if spelled, the word.'}
          example: "1\t0\t3\taba\n1\t2\t4\taa\n"
        text/x-fasta:
          schema: {$ref: '#/components/schemas/Fragments'}
          example: ">1:0-3\naba\n>1:2-4\naa\n"
    Regions:
      description: The regions, target by target or sorted.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/RegionsAnswer'}
          example:
            references: *paper
            alphabet: text
            strands: forward
            warnings: []
            count: 1
            targets:
              - id: '1'
                length: 5
                count: 1
                regions: [{start: 0, end: 4, occurrences: 2, sequence: abaa}]
        application/x-ndjson:
          schema: {type: string, contentSchema: {$ref: '#/components/schemas/RegionRow'}, description: One object a line.}
          example: |
            {"id":"1","start":0,"end":4,"occurrences":2,"sequence":"abaa"}
        text/tab-separated-values:
          schema: {$ref: '#/components/schemas/Tsv'}
          example: "id\tstart\tend\toccurrences\tsequence\n1\t0\t4\t2\tabaa\n"
        text/x-bed:
          schema: {type: string, description: 'Id, start, end and, unless spell=false, occurrences.'}
          example: "1\t0\t4\t2\n"
        text/x-fasta:
          schema: {$ref: '#/components/schemas/Fragments'}
          example: ">1:0-4\nabaa\n"
    Words:
      description: The distinct words.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/WordsAnswer'}
          example:
            references: *paper
            alphabet: text
            strands: forward
            warnings: []
            count: 2
            words:
              - {word: aa, count: 1, records: 1, samples: 1}
              - {word: aba, count: 1, records: 1, samples: 1}
        application/x-ndjson:
          schema: {type: string, contentSchema: {$ref: '#/components/schemas/Word'}, description: One object a line.}
          example: |
            {"word":"aa","count":1,"records":1,"samples":1}
            {"word":"aba","count":1,"records":1,"samples":1}
        text/tab-separated-values:
          schema: {$ref: '#/components/schemas/Tsv'}
          example: "word\tcount\trecords\tsamples\naa\t1\t1\t1\naba\t1\t1\t1\n"
        text/x-fasta:
          schema: {type: string, description: 'One record a word, named by its rank: word1, word2.'}
    Summary:
      description: The summary.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/SummaryAnswer'}
          example:
            references: *paper
            alphabet: text
            strands: forward
            warnings: []
            occurrences: 2
            words: 2
            regions: 1
            records: 1
            length: 5
            covered: 4
            lengths: [{length: 2, count: 1}, {length: 3, count: 1}]
            targets:
              - {id: '1', length: 5, count: 2, regions: 1, covered: 4, window: 1,
                 density: [1, 0, 1, 0, 0]}
        text/tab-separated-values:
          schema: {$ref: '#/components/schemas/Tsv'}
    Trie:
      description: The trie.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/TrieAnswer'}
          example:
            references: *paper
            alphabet: text
            strands: forward
            warnings: []
            count: 2
            root: 0
            nodes:
              - {id: 0, final: false, edges: {a: 1}}
              - {id: 1, final: false, edges: {a: 2, b: 3}}
              - {id: 2, final: true, edges: {}}
              - {id: 3, final: false, edges: {a: 4}}
              - {id: 4, final: true, edges: {}}
        text/vnd.graphviz:
          schema: {$ref: '#/components/schemas/Dot'}
    Table:
      description: The table of each target.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/TableAnswer'}
          example:
            references: *paper
            alphabet: text
            strands: forward
            warnings: []
            count: 2
            targets: [{id: '1', length: 5, count: 2, table: [2, -1, 3, -1, -1]}]
    Automaton:
      description: The automaton.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/AutomatonAnswer'}
        text/vnd.graphviz:
          schema: {$ref: '#/components/schemas/Dot'}

    Malformed:
      description: >-
        The request is malformed. HTTP and the URL: `malformed_http`, `malformed_url`,
        `invalid_name`, `unknown_option`, `invalid_option`. JSON and multipart: `invalid_json`,
        `invalid_json_shape`, `invalid_multipart`, `unknown_field`, `reference_missing`. Files:
        `no_sequences`, `binary_data`, `invalid_encoding`, `truncated_archive`, `corrupt_archive`,
        `missing_header`, `glued_header`, `line_ends_missing`, `quality_length`, `quality_missing`,
        `mangled_header`, `sequence_in_header`, `entry_cut_short`, `entry_length`.
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 400
            title: Bad Request
            code: invalid_option
            detail: 'The option limit takes a whole number of up to 18 digits, not "ten".'
    Unauthorized:
      description: >-
        No valid key was sent: `missing_key`, `unknown_key`.
      headers:
        WWW-Authenticate:
          required: true
          schema: {type: string, pattern: '^Bearer'}
        Telltale-Version: {$ref: '#/components/headers/Telltale-Version'}
        X-Request-Id: {$ref: '#/components/headers/X-Request-Id'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 401
            title: Unauthorized
            code: missing_key
            detail: 'This needs a key. Send a key in the header "Authorization: Bearer KEY".'
    Forbidden:
      description: >-
        The key may not write (`read_only_key`), or there is no admin key (`writes_disabled`).
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 403
            title: Forbidden
            code: read_only_key
            detail: 'This key may not change references. Use a key from --admin-key-file.'
    NotFound:
      description: >-
        There is no such reference (`unknown_reference`), view (`unknown_view`) or path
        (`unknown_route`). The detail lists those that exist.
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 404
            title: Not Found
            code: unknown_reference
            detail: 'There is no reference "k12". The references are: paper, lambda.'
    TooSlow:
      description: >-
        The upload fell behind `--min-rate` (`too_slow`).
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 408
            title: Request Timeout
            code: too_slow
            detail: >-
              The request fell more than 30 s (--idle-timeout) behind the least rate of 1 KiB a
              second (--min-rate). Send it faster, or without pauses.
    Conflict:
      description: >-
        This name is being built (`already_loading`), or was removed during this build
        (`deleted_meanwhile`).
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 409
            title: Conflict
            code: already_loading
            detail: >-
              The reference "k12" is being built. Wait until its status is no longer "loading", or
              DELETE it.
    TooLarge:
      description: >-
        The request passes a limit, which the detail names with its flag: `body_too_large`,
        `json_too_large`, `json_too_deep`, `too_many_records`, `compression_window`,
        `reference_too_large`, `automaton_too_large`, `answer_too_large`, `too_many_occurrences`,
        `trie_too_large`, `memory_limit`. An answer is never cut short unasked.
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 413
            title: Content Too Large
            code: json_too_large
            detail: >-
              The JSON is larger than 536870912 bytes (--max-json). Send large inputs as FASTA,
              which has a higher limit and is read faster.
    Unsupported:
      description: >-
        The body is in a known format that Telltale does not read, such as BAM or zip
        (`unsupported_format`), or in such a transfer or content encoding (`unsupported_encoding`).
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 415
            title: Unsupported Media Type
            code: unsupported_format
            detail: >-
              File "reads.bam": this is a BAM file. Convert it first: samtools fastq FILE > reads.fq
    Unusable:
      description: >-
        The request is well-formed but cannot be used: `invalid_character`, `invalid_id`,
        `entry_without_sequence`, `alphabet_mismatch`, `alphabet_changed`, `union_mismatch`,
        `strands_need_dna`, `engine_needs_dna`, `canonical_needs_both_strands`, `unknown_record`,
        `empty_reference`, `reference_failed`.
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 422
            title: Unprocessable Content
            code: invalid_character
            detail: >-
              File "a.fa", record "s2", line 2: the character '!' at position 2 is not a base or an
              IUPAC code. Remove it. Only the text alphabet takes any character.
    Unavailable:
      description: >-
        Try again later: `loading`, `draining`, `busy`, `too_many_connections`, `no_memory`,
        `cancelled`.
      headers:
        Retry-After:
          required: true
          description: Seconds to wait.
          schema: {type: string, pattern: '^[0-9]+$'}
        Telltale-Version: {$ref: '#/components/headers/Telltale-Version'}
        X-Request-Id: {$ref: '#/components/headers/X-Request-Id'}
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 503
            title: Service Unavailable
            code: loading
            detail: 'The reference "human" is still loading (42%). Try again shortly.'
    DiskFull:
      description: >-
        `--data-dir` has no room (`disk_full`). Nothing was changed.
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 507
            title: Insufficient Storage
            code: disk_full
            detail: >-
              The disk of --data-dir is full, so nothing was changed. Make room, and try again.
    OtherProblem:
      description: >-
        Any other refusal: 400 `unknown_option` or `malformed_url`, 405 `method_not_allowed`, 413
        `unexpected_body`, 414 `url_too_long`, 500 `storage_failed`, 503 `too_many_connections`.
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 405
            title: Method Not Allowed
            code: method_not_allowed
            detail: '/healthz takes GET, HEAD, OPTIONS, not POST.'

  schemas:
    Count: {type: integer, format: int64, minimum: 0}
    Rank: {type: integer, format: int64, minimum: 1}
    Threshold:
      oneOf:
        - $ref: '#/components/schemas/Count'
        - {type: string, const: all}
    Name: {type: string, pattern: '^[A-Za-z0-9][A-Za-z0-9._-]{0,63}$'}
    Digest:
      type: string
      pattern: '^[A-Za-z0-9_-]{32}$'
      description: The GA4GH sequence-collection digest.
    Alphabet: {type: string, enum: [dna, protein, text]}
    Strands: {type: string, enum: [both, forward]}
    Id:
      type: string
      description: >-
        The first word of the record's header; in GenBank and EMBL, its accession and version. An
        unnamed record is named by its rank, from 1.
    Sample: {type: string, description: Present if the request has several samples.}
    Edges:
      type: object
      description: From each letter to the id that it leads to.
      additionalProperties: {$ref: '#/components/schemas/Count'}
    Tsv: {type: string, description: Has a header row. No cell runs as a formula in a spreadsheet.}
    Fragments: {type: string, description: 'FASTA, with each fragment named `id:start-end`.'}
    Dot: {type: string, description: A graph for Graphviz.}

    SequenceFile:
      type: string
      format: binary
      description: >-
        FASTA, FASTQ, GenBank, EMBL or a bare sequence; plain, or compressed with gzip, BGZF, xz,
        zstd or bzip2.
    SequenceFiles:
      type: array
      description: One part a file. A file's name names its sample.
      items: {$ref: '#/components/schemas/SequenceFile'}
    Sequence:
      oneOf:
        - type: string
        - type: object
          required: [sequence]
          additionalProperties: false
          properties:
            id: {type: string}
            sample: {type: string}
            sequence: {type: string}
    Sequences:
      oneOf:
        - $ref: '#/components/schemas/Sequence'
        - {type: array, items: {$ref: '#/components/schemas/Sequence'}}

    Warning:
      type: object
      required: [code, message]
      properties:
        code:
          type: string
          description: >-
            About the input: `gaps_dropped`, `duplicate_ids`, `empty_record`, `empty_file`,
            `text_skipped`, `lines_joined`, `spaces_kept`, `encoding_guessed`, `stray_line`,
            `read_as_text`, `file_name_as_text`. About the answer:
            `no_specific_words`, `all_filtered`, `mostly_breaks`, `seems_unrelated`,
            `other_strand`. About a PUT: `not_persistent`.
        message: {type: string}
    Problem:
      type: object
      required: [status, title, code, detail]
      properties:
        status: {type: integer, minimum: 400, maximum: 599}
        title: {type: string}
        code: {type: string, pattern: '^[a-z0-9_]+$', description: 'Stable, for programs.'}
        detail: {type: string, description: 'What is wrong and what to do, for people.'}
        line: {type: integer, minimum: 1, description: 'Of the input, where it is known.'}
        record: {type: string, description: 'The id of the record at fault, where it is known.'}

    Reference:
      type: object
      description: The fields from `digest` on are present while it is `available`.
      required: [name, status, available]
      dependentRequired:
        digest: [alphabet, strands, engine, records, length, bytes]
      properties:
        name: {$ref: '#/components/schemas/Name'}
        status:
          type: string
          enum: [loading, ready, failed]
          description: Of the latest build under this name.
        available:
          type: boolean
          description: Whether it answers requests, as it does while a replacement builds or fails.
        progress: {type: number, minimum: 0, maximum: 1, description: While it is loading.}
        error: {$ref: '#/components/schemas/Problem'}
        digest: {$ref: '#/components/schemas/Digest'}
        alphabet: {$ref: '#/components/schemas/Alphabet'}
        strands: {$ref: '#/components/schemas/Strands'}
        engine: {type: string, enum: [dawg, compact]}
        records: {$ref: '#/components/schemas/Count'}
        length: {$ref: '#/components/schemas/Count', description: Positions on one strand.}
        bytes: {$ref: '#/components/schemas/Count', description: Memory held.}
    StoredReference:
      allOf:
        - $ref: '#/components/schemas/Reference'
        - type: object
          required: [persistent, warnings]
          properties:
            persistent: {type: boolean, description: Whether it will outlive the process.}
            warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
    AcceptedReference:
      allOf:
        - $ref: '#/components/schemas/StoredReference'
        - type: object
          required: [upload_digest]
          properties:
            upload_digest:
              $ref: '#/components/schemas/Digest'
              description: Of the sequences just sent, while `digest` is still the old reference's.

    Answer:
      type: object
      description: How every JSON answer starts.
      required: [references, alphabet, strands, warnings]
      properties:
        references:
          type: array
          description: In a comparison, the one reference is named `reference`.
          minItems: 1
          items:
            type: object
            required: [name, digest]
            properties:
              name: {type: string}
              digest: {$ref: '#/components/schemas/Digest'}
        alphabet: {$ref: '#/components/schemas/Alphabet'}
        strands: {$ref: '#/components/schemas/Strands'}
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        truncated: {type: boolean, description: Present and true if more items follow those listed.}
    Target:
      type: object
      description: '`record`, `start` and `end` are present if the request has `record`.'
      required: [id, length, count]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        sample: {$ref: '#/components/schemas/Sample'}
        length: {$ref: '#/components/schemas/Count', description: Of the whole record.}
        record: {$ref: '#/components/schemas/Rank'}
        start: {$ref: '#/components/schemas/Count'}
        end: {$ref: '#/components/schemas/Count'}
        letters: {type: string, description: 'From `start` to `end`, with `letters=true`.'}
        count: {$ref: '#/components/schemas/Count', description: 'Its items, listed or not.'}
    Row:
      type: object
      description: The target of an item that is listed on its own.
      required: [id]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        sample: {$ref: '#/components/schemas/Sample'}
        record: {$ref: '#/components/schemas/Rank'}

    Occurrence:
      type: object
      required: [start, end]
      properties:
        start: {$ref: '#/components/schemas/Count'}
        end: {$ref: '#/components/schemas/Count'}
        word: {type: string}
    OccurrenceRow:
      allOf:
        - $ref: '#/components/schemas/Row'
        - $ref: '#/components/schemas/Occurrence'
    OccurrencesAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [count, targets]
          properties:
            count: {$ref: '#/components/schemas/Count'}
            targets:
              type: array
              items:
                allOf:
                  - $ref: '#/components/schemas/Target'
                  - type: object
                    required: [occurrences]
                    properties:
                      occurrences: {type: array, items: {$ref: '#/components/schemas/Occurrence'}}

    Region:
      type: object
      required: [start, end, occurrences]
      properties:
        start: {$ref: '#/components/schemas/Count'}
        end: {$ref: '#/components/schemas/Count'}
        occurrences: {$ref: '#/components/schemas/Count'}
        sequence: {type: string}
    RegionRow:
      allOf:
        - $ref: '#/components/schemas/Row'
        - $ref: '#/components/schemas/Region'
    RegionsAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [count]
          properties:
            count: {$ref: '#/components/schemas/Count'}
            targets:
              type: array
              description: Without `sort`.
              items:
                allOf:
                  - $ref: '#/components/schemas/Target'
                  - type: object
                    required: [regions]
                    properties:
                      regions: {type: array, items: {$ref: '#/components/schemas/Region'}}
            regions:
              type: array
              description: With `sort`.
              items: {$ref: '#/components/schemas/RegionRow'}

    Word:
      type: object
      required: [count, records, samples]
      properties:
        word: {type: string}
        length: {$ref: '#/components/schemas/Count', description: 'With `spell=false`.'}
        count: {$ref: '#/components/schemas/Count'}
        records: {$ref: '#/components/schemas/Count'}
        samples: {$ref: '#/components/schemas/Count'}
    WordsAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [count, words]
          properties:
            count: {$ref: '#/components/schemas/Count'}
            words: {type: array, items: {$ref: '#/components/schemas/Word'}}

    SummaryAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          description: With `record`, `length`, `covered` and `density` are those of the window.
          required: [occurrences, words, regions, records, length, covered, lengths, targets]
          properties:
            occurrences: {$ref: '#/components/schemas/Count'}
            words: {$ref: '#/components/schemas/Count'}
            regions: {$ref: '#/components/schemas/Count'}
            records: {$ref: '#/components/schemas/Count'}
            length: {$ref: '#/components/schemas/Count'}
            covered: {$ref: '#/components/schemas/Count', description: Positions in a region.}
            lengths:
              type: array
              description: How many occurrences have each length.
              items:
                type: object
                required: [length, count]
                properties:
                  length: {$ref: '#/components/schemas/Count'}
                  count: {$ref: '#/components/schemas/Count'}
            targets:
              type: array
              items:
                allOf:
                  - $ref: '#/components/schemas/Target'
                  - type: object
                    required: [regions, covered, window, density]
                    properties:
                      regions: {$ref: '#/components/schemas/Count'}
                      covered: {$ref: '#/components/schemas/Count'}
                      window: {$ref: '#/components/schemas/Rank'}
                      density:
                        type: array
                        description: The occurrences that start in each `window` positions.
                        items: {$ref: '#/components/schemas/Count'}

    TrieAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [count, root, nodes]
          properties:
            count: {$ref: '#/components/schemas/Count', description: Of words.}
            root: {$ref: '#/components/schemas/Count'}
            nodes:
              type: array
              description: >-
                Numbered breadth-first in letter order. Every leaf is final; with no words, there
                is one root that is not.
              minItems: 1
              items:
                type: object
                required: [id, final, edges]
                properties:
                  id: {$ref: '#/components/schemas/Count'}
                  final: {type: boolean}
                  edges: {$ref: '#/components/schemas/Edges'}

    TableAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [count, targets]
          properties:
            count: {$ref: '#/components/schemas/Count', description: Of occurrences.}
            targets:
              type: array
              items:
                allOf:
                  - $ref: '#/components/schemas/Target'
                  - type: object
                    required: [table]
                    properties:
                      table: {type: array, items: {type: integer, format: int64, minimum: -1}}

    AutomatonAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [count, root, states]
          properties:
            count: {$ref: '#/components/schemas/Count', description: Of states.}
            root: {$ref: '#/components/schemas/Count'}
            states:
              type: array
              items:
                type: object
                required: [id, length, link, optimised_link, edges]
                properties:
                  id: {$ref: '#/components/schemas/Count'}
                  length: {$ref: '#/components/schemas/Count', description: Of its longest word.}
                  link: {type: [integer, 'null'], description: The suffix link.}
                  optimised_link:
                    type: [integer, 'null']
                    description: The nearest state along the suffix links that has more edges.
                  edges: {$ref: '#/components/schemas/Edges'}
