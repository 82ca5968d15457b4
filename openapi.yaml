openapi: 3.1.0
info:
  title: Telltale
  version: 1.1.0
  summary: What is in this sequence that is not in that reference?
  description: |
    A word of a target is **specific** when it is absent from the reference while every proper
    factor of it is present. Post targets against a named reference, or bring the reference along,
    and choose a view of the specific words.

    ```sh
    curl --data-binary abaab http://127.0.0.1:8080/v1/references/paper/occurrences
    ```

    The examples use that request: `paper` is the built-in reference `abbab`.

    - For changes in DNA, post to `variants` of a reference such as `lambda`. To ask several
      questions of one upload, or to outlast a proxy's timeout, make an analysis.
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
  - name: Analyses
    description: >-
      Send the files once, and fetch any view of them until the analysis expires. A view has the
      bytes that its `POST` would answer. The options of reading (`input`, `pairs`, `records`,
      and in a comparison `alphabet`, `strands`, `engine`, `topology` and `max_word`) are settled when it is
      made; a view may repeat them, but not change them. So `pairs` is true by default for every
      view. If `records` was left out, each view has its own default, and may ask for any but `apart`.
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
          schema: {type: string, enum: [json, ndjson, tsv, bed, fasta, sfs], default: json}
        - $ref: '#/components/parameters/putative'
        - $ref: '#/components/parameters/spell'
        - $ref: '#/components/parameters/min_length'
        - $ref: '#/components/parameters/max_length'
        - $ref: '#/components/parameters/min_count'
        - $ref: '#/components/parameters/min_sample_count'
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
        - $ref: '#/components/parameters/pairs'
        - $ref: '#/components/parameters/record_rule'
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
          schema: {type: string, enum: [json, ndjson, tsv, bed, fasta, sfs], default: json}
        - $ref: '#/components/parameters/putative'
        - $ref: '#/components/parameters/spell'
        - $ref: '#/components/parameters/min_length'
        - $ref: '#/components/parameters/max_length'
        - $ref: '#/components/parameters/min_count'
        - $ref: '#/components/parameters/min_sample_count'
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
        - $ref: '#/components/parameters/pairs'
        - $ref: '#/components/parameters/record_rule'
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
        - $ref: '#/components/parameters/min_sample_count'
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
        - $ref: '#/components/parameters/pairs'
        - $ref: '#/components/parameters/record_rule'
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
        - name: by
          in: query
          description: >-
            `sample` gives a row for each sample, in place of each record, and so takes targets of
            any size. It cannot go with `record`.
          schema: {type: string, enum: [record, sample], default: record}
        - $ref: '#/components/parameters/min_length'
        - $ref: '#/components/parameters/max_length'
        - $ref: '#/components/parameters/min_count'
        - $ref: '#/components/parameters/min_sample_count'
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
        - $ref: '#/components/parameters/pairs'
        - $ref: '#/components/parameters/record_rule'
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
        - $ref: '#/components/parameters/min_sample_count'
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
        - $ref: '#/components/parameters/pairs'
        - $ref: '#/components/parameters/record_rule'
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
        - $ref: '#/components/parameters/min_sample_count'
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
        - $ref: '#/components/parameters/pairs'
        - $ref: '#/components/parameters/record_rule'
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

  /v1/references/{names}/alignments:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanAlignments
      x-try: &scan-dna
        names: lambda
        body: &changed-dna GGGCGGCGACCTCGCGGGTTTTCGCTATTTATGAAAATTTACCGGTTTAAGGCGTTTCCGTTCTTCTTCGTCATAACTTA
      summary: Where each stretch of a target lies in the reference
      description: >-
        A letter of a target is in one stretch. PAF leaves out those that lie nowhere.
        For haploid DNA within a few per cent of one reference, such as `lambda`; a union, another
        alphabet or an index file of version 1 gets a 422.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &alignments-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, tsv, paf], default: json}
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
        - $ref: '#/components/parameters/pairs_by_default'
        - $ref: '#/components/parameters/record_rule'
      responses: &alignments-responses
        '200': {$ref: '#/components/responses/Alignments'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/variants:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanVariants
      x-try: *scan-dna
      summary: How each sample differs from the reference
      description: >-
        A page counts changes of samples; in VCF, rows; and in FASTA, samples.
        For haploid DNA within a few per cent of one reference, such as `lambda`; a union, another
        alphabet or an index file of version 1 gets a 422.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &variants-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, ndjson, tsv, vcf, fasta, calls], default: json}
        - $ref: '#/components/parameters/sample_kind'
        - $ref: '#/components/parameters/min_depth'
        - $ref: '#/components/parameters/min_fraction'
        - $ref: '#/components/parameters/chrom'
        - $ref: '#/components/parameters/chrom_start'
        - $ref: '#/components/parameters/chrom_end'
        - $ref: '#/components/parameters/sample'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
        - $ref: '#/components/parameters/pairs_by_default'
        - $ref: '#/components/parameters/record_rule'
      responses: &variants-responses
        '200': {$ref: '#/components/responses/Variants'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/missing:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanMissing
      x-try: *scan-dna
      summary: The stretches of the reference that a sample lacks
      description: >-
        A repeat is not missing while the sample has any copy of it.
        For haploid DNA within a few per cent of one reference, such as `lambda`; a union, another
        alphabet or an index file of version 1 gets a 422.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &missing-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, tsv, bed], default: json}
        - $ref: '#/components/parameters/missing_min_span'
        - $ref: '#/components/parameters/uncalled'
        - $ref: '#/components/parameters/sample_kind'
        - $ref: '#/components/parameters/min_depth'
        - $ref: '#/components/parameters/min_fraction'
        - $ref: '#/components/parameters/chrom'
        - $ref: '#/components/parameters/chrom_start'
        - $ref: '#/components/parameters/chrom_end'
        - $ref: '#/components/parameters/sample'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
        - $ref: '#/components/parameters/pairs_by_default'
        - $ref: '#/components/parameters/record_rule'
      responses: &missing-responses
        '200': {$ref: '#/components/responses/Missing'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/distances:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanDistances
      x-try: *scan-dna
      summary: The substitutions between each two samples
      description: >-
        A position counts where both samples are called and have a letter.
        For haploid DNA within a few per cent of one reference, such as `lambda`; a union, another
        alphabet or an index file of version 1 gets a 422.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &distances-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, tsv, phylip], default: json}
        - $ref: '#/components/parameters/core'
        - $ref: '#/components/parameters/sample_kind'
        - $ref: '#/components/parameters/min_depth'
        - $ref: '#/components/parameters/min_fraction'
        - $ref: '#/components/parameters/input'
        - $ref: '#/components/parameters/pairs_by_default'
        - $ref: '#/components/parameters/record_rule'
      responses: &distances-responses
        '200': {$ref: '#/components/responses/Distances'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/markers:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Scan]
      operationId: scanMarkers
      x-try: {names: lambda, body: *changed-dna, min_span: 40}
      summary: The stretches that every sample has and the reference lacks
      description: >-
        A marker is a longest stretch of the first sample in which every `window` letters are in each
        other sample, on either strand, and absent from the reference. The first sample must be an
        assembly; the others may be reads. A primer with a mismatch may still bind to the reference.
        For DNA or protein; a reference of text gets a 422.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &markers-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, tsv, bed, fasta, primer3], default: json}
        - $ref: '#/components/parameters/window'
        - $ref: '#/components/parameters/markers_min_span'
        - $ref: '#/components/parameters/markers_min_samples'
        - $ref: '#/components/parameters/markers_min_sample_count'
        - $ref: '#/components/parameters/markers_sort'
        - $ref: '#/components/parameters/spell'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
        - $ref: '#/components/parameters/input'
        - $ref: '#/components/parameters/pairs_by_default'
        - $ref: '#/components/parameters/record_rule'
      responses: &markers-responses
        '200': {$ref: '#/components/responses/Markers'}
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
      - $ref: '#/components/parameters/topology'
      - $ref: '#/components/parameters/max_word'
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

  /v1/compare/alignments:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareAlignments
      x-try: &compare-dna
        body:
          reference: &lambda-start GGGCGGCGACCTCGCGGGTTTTCGCTATTTATGAAAATTTTCCGGTTTAAGGCGTTTCCGTTCTTCTTCGTCATAACTTA
          targets: *changed-dna
      summary: Where each stretch of a target lies in the reference
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *alignments-options
      responses: *alignments-responses

  /v1/compare/variants:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareVariants
      x-try: *compare-dna
      summary: How each sample differs from the reference
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *variants-options
      responses: *variants-responses

  /v1/compare/missing:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareMissing
      x-try: *compare-dna
      summary: The stretches of the reference that a sample lacks
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *missing-options
      responses: *missing-responses

  /v1/compare/distances:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareDistances
      x-try: *compare-dna
      summary: The substitutions between each two samples
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *distances-options
      responses: *distances-responses

  /v1/compare/markers:
    parameters: *build-options
    post:
      tags: [Compare]
      operationId: compareMarkers
      x-try: {body: {reference: *lambda-start, targets: *changed-dna}, min_span: 40}
      summary: The stretches that every sample has and the reference lacks
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *markers-options
      responses: *markers-responses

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
                circles: 0
                genes: 0
                coordinates: true
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        default: {$ref: '#/components/responses/OtherProblem'}
    put:
      tags: [References]
      operationId: putReference
      summary: Add or replace a reference
      description: >-
        Requests under way finish on the old reference, and a failure leaves it in place. With
        `--data-dir`, a 200 or 201 means that the new one is on the disk; 500 `not_synced`, that it
        has taken effect although the disk did not confirm it. A replacement whose
        guessed alphabet differs from the old one's is a 422 (`alphabet_changed`): give `alphabet`
        to change it.
      security: [adminKey: []]
      parameters:
        - $ref: '#/components/parameters/alphabet'
        - $ref: '#/components/parameters/strands'
        - $ref: '#/components/parameters/engine'
        - $ref: '#/components/parameters/topology'
        - $ref: '#/components/parameters/max_word'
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
      description: >-
        For a reference whose positions and records number at most 10,000 together. A circular
        record is read once, as it was written, with the warning `circles_read_once`.
      parameters: &automaton-options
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

  /v1/references/{name}/records:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [References]
      operationId: getRecords
      summary: A reference's records, in pages
      description: >-
        A reference with `max_word`, or from an index file of version 1, gets a 422, `no_coordinates`.
      parameters: &records-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json, tsv], default: json}
        - $ref: '#/components/parameters/offset'
        - name: limit
          in: query
          description: List at most this many records.
          schema: {type: integer, minimum: 0, default: 1000}
      responses:
        '200': {$ref: '#/components/responses/Records'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{name}/genes:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [References]
      operationId: getGenes
      summary: A reference's genes, in pages
      description: By record and then by start; with `chrom`, those that overlap the window.
      parameters: &genes-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json], default: json}
        - $ref: '#/components/parameters/chrom'
        - $ref: '#/components/parameters/chrom_start'
        - $ref: '#/components/parameters/chrom_end'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200': {$ref: '#/components/responses/Genes'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{name}/letters:
    parameters:
      - $ref: '#/components/parameters/name'
    get:
      tags: [References]
      operationId: getLetters
      summary: The letters of a reference's record, or of a window
      description: For DNA. It needs `chrom`.
      parameters: &letters-options
        - name: format
          in: query
          description: Takes precedence over `Accept`.
          schema: {type: string, enum: [json], default: json}
        - $ref: '#/components/parameters/chrom'
        - $ref: '#/components/parameters/chrom_start'
        - $ref: '#/components/parameters/chrom_end'
      responses:
        '200': {$ref: '#/components/responses/Letters'}
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/references/{names}/analyses:
    parameters:
      - $ref: '#/components/parameters/names'
    post:
      tags: [Analyses]
      operationId: analyseTargets
      summary: Keep targets against a loaded reference
      description: The analysis keeps its references, even if they are replaced or removed.
      requestBody: {$ref: '#/components/requestBodies/Targets'}
      parameters: &analysis-options
        - $ref: '#/components/parameters/input'
        - $ref: '#/components/parameters/pairs_by_default'
        - $ref: '#/components/parameters/record_rule'
        - name: Prefer
          in: header
          description: '`respond-async` answers 202 once the body is read, and then computes.'
          schema: {type: string, examples: [respond-async]}
      responses: &analysis-responses
        '201':
          description: It is ready.
          headers:
            Location: {$ref: '#/components/headers/Location'}
            Telltale-Version: {$ref: '#/components/headers/Telltale-Version'}
            X-Request-Id: {$ref: '#/components/headers/X-Request-Id'}
          content: &analysis
            application/json:
              schema: {$ref: '#/components/schemas/Analysis'}
        '202':
          description: It is under way. Ask for its details until its `status` is not `running`.
          headers:
            Location: {$ref: '#/components/headers/Location'}
            Preference-Applied:
              required: true
              schema: {type: string, const: respond-async}
            Telltale-Version: {$ref: '#/components/headers/Telltale-Version'}
            X-Request-Id: {$ref: '#/components/headers/X-Request-Id'}
          content: *analysis
        '400': {$ref: '#/components/responses/Malformed'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NotFound'}
        '408': {$ref: '#/components/responses/TooSlow'}
        '413': {$ref: '#/components/responses/TooLarge'}
        '415': {$ref: '#/components/responses/Unsupported'}
        '422': {$ref: '#/components/responses/Unusable'}
        '503': {$ref: '#/components/responses/Unavailable'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/compare/analyses:
    parameters: *build-options
    post:
      tags: [Analyses]
      operationId: analyseComparison
      summary: Keep targets with a reference of their own
      requestBody: {$ref: '#/components/requestBodies/Comparison'}
      parameters: *analysis-options
      responses: *analysis-responses

  /v1/analyses/{id}:
    parameters: &analysis-id
      - name: id
        in: path
        required: true
        description: From the answer that made the analysis.
        schema: {type: string}
    get:
      tags: [Analyses]
      operationId: getAnalysis
      summary: An analysis's status and details
      description: Like any other use, this puts off its expiry.
      responses:
        '200':
          description: The analysis, be it running, ready or failed.
          headers: *common-headers
          content: *analysis
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        default: {$ref: '#/components/responses/OtherProblem'}
    delete:
      tags: [Analyses]
      operationId: deleteAnalysis
      summary: Cancel or forget an analysis
      description: Answers under way are finished. A key that may read is enough.
      responses:
        '204':
          description: It is gone.
          headers: *common-headers
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        default: {$ref: '#/components/responses/OtherProblem'}

  /v1/analyses/{id}/occurrences:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchOccurrences
      summary: Where each specific word lies
      parameters: *occurrences-options
      responses:
        '200': {$ref: '#/components/responses/Occurrences'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/regions:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchRegions
      summary: Runs of overlapping occurrences
      parameters: *regions-options
      responses:
        '200': {$ref: '#/components/responses/Regions'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/words:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchWords
      summary: The distinct words, with their counts
      parameters: *words-options
      responses:
        '200': {$ref: '#/components/responses/Words'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/summary:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchSummary
      summary: Totals, word lengths and density
      parameters: *summary-options
      responses:
        '200': {$ref: '#/components/responses/Summary'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/trie:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchTrie
      summary: The words as a trie
      parameters: *trie-options
      responses:
        '200': {$ref: '#/components/responses/Trie'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/table:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchTable
      summary: The paper's table Ts
      parameters: *table-options
      responses:
        '200': {$ref: '#/components/responses/Table'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/alignments:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchAlignments
      summary: Where each stretch of a target lies in the reference
      parameters: *alignments-options
      responses:
        '200': {$ref: '#/components/responses/Alignments'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/variants:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchVariants
      summary: How each sample differs from the reference
      parameters: *variants-options
      responses:
        '200': {$ref: '#/components/responses/Variants'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/missing:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchMissing
      summary: The stretches of the reference that a sample lacks
      parameters: *missing-options
      responses:
        '200': {$ref: '#/components/responses/Missing'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/distances:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchDistances
      summary: The substitutions between each two samples
      parameters: *distances-options
      responses:
        '200': {$ref: '#/components/responses/Distances'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/markers:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchMarkers
      summary: The stretches that every sample has and the reference lacks
      parameters: *markers-options
      responses:
        '200': {$ref: '#/components/responses/Markers'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/automaton:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchAutomaton
      summary: A small reference's DAWG, with its links
      parameters: *automaton-options
      responses:
        '200': {$ref: '#/components/responses/Automaton'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/records:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchRecords
      summary: The reference's records, in pages
      parameters: *records-options
      responses:
        '200': {$ref: '#/components/responses/Records'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/genes:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchGenes
      summary: The reference's genes, in pages
      parameters: *genes-options
      responses:
        '200': {$ref: '#/components/responses/Genes'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

  /v1/analyses/{id}/letters:
    parameters: *analysis-id
    get:
      tags: [Analyses]
      operationId: fetchLetters
      summary: The letters of the reference's record, or of a window
      parameters: *letters-options
      responses:
        '200': {$ref: '#/components/responses/Letters'}
        '401': {$ref: '#/components/responses/Unauthorized'}
        '404': {$ref: '#/components/responses/NoAnalysis'}
        '409': {$ref: '#/components/responses/Running'}
        default: {$ref: '#/components/responses/ViewProblem'}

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

  /openapi.json:
    get:
      tags: [Operations]
      operationId: getSpecificationAsJson
      summary: This specification, as JSON
      security: []
      responses:
        '200':
          description: The same as `/openapi.yaml`.
          headers: *common-headers
          content:
            application/json:
              schema: {type: object}
        4XX: {$ref: '#/components/responses/OtherProblem'}

  /docs:
    get:
      tags: [Operations]
      operationId: getDocs
      summary: This specification, to browse and try
      security: []
      responses:
        '200':
          description: A page that loads nothing from elsewhere.
          headers: *common-headers
          content:
            text/html:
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
      description: A key from `--admin-key-file`. Without that flag, PUT and DELETE of references are off.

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
    putative:
      name: putative
      in: query
      description: With `format=sfs`, `false` keeps the reads whose XF tag is not 0.
      schema: {type: boolean, default: true}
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
      description: Keep words that occur at least this often, in all the samples together.
      schema: {$ref: '#/components/schemas/Count'}
    min_sample_count:
      name: min_sample_count
      in: query
      description: >-
        A word counts for a sample only if that sample has it this often. The other filters count
        what is left.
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
        rows of a summary. Counts stay whole. By default there is no limit, except for 1,000
        targets in the JSON of a summary by record.
      schema: {$ref: '#/components/schemas/Count'}
    pairs:
      name: pairs
      in: query
      description: >-
        Files of mates, or of lanes, are one sample. Mates have names that differ in one mark, such
        as `_R1` or `_2`, and reads of the same names. If it is left out, this view keeps them apart
        and warns `seems_paired`.
      schema: {type: boolean}
    pairs_by_default:
      name: pairs
      in: query
      description: >-
        Files of mates, or of lanes, are one sample. Mates have names that differ in one mark, such
        as `_R1` or `_2`, and reads of the same names.
      schema: {type: boolean, default: true}
    record_rule:
      name: records
      in: query
      description: >-
        With `apart`, each record of a file is a sample, named by its id. `auto` does so, with the
        warning `records_apart`, where they are assemblies that each cover most of the same
        reference. It is the default of `variants`, `missing`, `distances` and `alignments`; that
        of the other views is `together`.
      schema: {type: string, enum: [auto, together, apart]}
    sample_kind:
      name: sample_kind
      in: query
      description: How the samples are called. JSON says which kind `auto` took for each.
      schema: {type: string, enum: [auto, assembly, reads], default: auto}
    min_depth:
      name: min_depth
      in: query
      description: A position under fewer reads is unknown. By default it follows each sample.
      schema: {type: integer, minimum: 1}
    min_fraction:
      name: min_fraction
      in: query
      description: The share of the reads that a change needs. By default it follows each sample.
      schema: {type: number, exclusiveMinimum: 0, maximum: 1}
    chrom:
      name: chrom
      in: query
      description: Answer for this record of the reference only.
      schema: {type: string, minLength: 1}
    chrom_start:
      name: start
      in: query
      description: With `chrom`, where the window starts.
      schema: {type: integer, minimum: 0, default: 0}
    chrom_end:
      name: end
      in: query
      description: With `chrom`, the position after the window.
      schema: {type: integer, minimum: 1}
    missing_min_span:
      name: min_span
      in: query
      description: Leave out the stretches of fewer letters.
      schema: {type: integer, minimum: 0, default: 50}
    window:
      name: window
      in: query
      description: >-
        Any this many letters of a marker are in the samples and not in the reference. By default 24,
        or 8 for protein.
      schema: {type: integer, minimum: 1, maximum: 1000}
    markers_min_span:
      name: min_span
      in: query
      description: Leave out the markers of fewer letters. By default 100, or 30 for protein.
      schema: {type: integer, minimum: 0}
    markers_min_samples:
      name: min_samples
      in: query
      description: The samples, the first among them, that must have each window. By default `all`.
      schema: {$ref: '#/components/schemas/Threshold'}
    markers_min_sample_count:
      name: min_sample_count
      in: query
      description: >-
        How often a sample of reads must have a window. If no sample is FASTQ, SAM or BAM, it holds
        for all but the first.
      schema: {$ref: '#/components/schemas/Count'}
    markers_sort:
      name: sort
      in: query
      description: A leading `-` reverses the order. `-differences` puts the best first.
      schema:
        type: string
        default: position
        enum: [position, length, longest_match, differences,
               -position, -length, -longest_match, -differences]
    sample:
      name: sample
      in: query
      description: >-
        List only what this sample has, counting from 1; `samples` still describes all. Not for VCF
        or FASTA.
      schema: {type: integer, minimum: 1}
    uncalled:
      name: uncalled
      in: query
      description: List all that is not called, whether missing, deleted at length or unknown.
      schema: {type: boolean, default: false}
    core:
      name: core
      in: query
      description: Count only the positions that are called in every sample.
      schema: {type: boolean, default: false}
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
    topology:
      name: topology
      in: query
      description: >-
        Of every record of the reference. A circular one holds every word that can be read round it.
        `auto` believes a LOCUS or ID line, GFF3's `Is_circular=true`, and a FASTA header's
        `circular=true` or `[topology=circular]`. A target is always read as given.
      schema: {type: string, enum: [auto, linear, circular], default: auto}
    max_word:
      name: max_word
      in: query
      description: >-
        Keeps only what words of up to this many letters need, which is little for similar genomes
        or deep reads. Every answer then equals the whole reference's with that `max_length`. Asking
        for longer words is a 422, `beyond_max_word`, and for positions in it, `no_coordinates`.
      schema: {type: integer, minimum: 1, maximum: 10000}

  requestBodies:
    Targets:
      required: true
      description: >-
        A body is recognised by its bytes; of `Content-Type`, only a form's boundary counts. A sample
        is one multipart part, the parts named `targets[NAME]` with one NAME, or the JSON targets that share a
        `sample`. Any other body is one sample.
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
            minProperties: 1
            properties:
              targets: {$ref: '#/components/schemas/SequenceFiles'}
            patternProperties:
              '^targets\[.+\]$': {$ref: '#/components/schemas/SequenceFiles'}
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
            required: [reference]
            minProperties: 2
            properties:
              reference: {$ref: '#/components/schemas/SequenceFiles'}
              targets: {$ref: '#/components/schemas/SequenceFiles'}
            patternProperties:
              '^targets\[.+\]$': {$ref: '#/components/schemas/SequenceFiles'}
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
      schema: {type: string, examples: [1.1.0]}
    X-Request-Id:
      required: true
      description: The request's id in the log.
      schema: {type: string}
    Telltale-Warnings:
      description: The codes of the warnings, separated by commas. Absent if there are none.
      schema: {type: string, examples: ['gaps_dropped, duplicate_ids']}
    Telltale-Max-Word:
      description: If any reference was built with `max_word`, the least. The answer has no longer word.
      schema: {type: string, pattern: '^[0-9]+$'}
    Telltale-Truncated:
      description: Present if more items follow those listed.
      schema: {type: string, const: 'true'}
    Location:
      required: true
      description: The details of what was made, relative to the request.
      schema: {type: string}

  responses:
    Occurrences:
      description: The occurrences, target by target.
      headers: &answer-headers
        Telltale-Warnings: {$ref: '#/components/headers/Telltale-Warnings'}
        Telltale-Truncated: {$ref: '#/components/headers/Telltale-Truncated'}
        Telltale-Max-Word: {$ref: '#/components/headers/Telltale-Max-Word'}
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
        text/x-sfs:
          schema: {$ref: '#/components/schemas/Sfs'}
          example: "1\t0\t3\t0\t\n*\t2\t2\t0\t\n"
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
        text/x-sfs:
          schema: {$ref: '#/components/schemas/Sfs'}
          example: "1\t0\t4\t0\t\n"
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
    Alignments:
      description: The stretches of the targets, in order.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/AlignmentsAnswer'}
        text/tab-separated-values:
          schema:
            type: string
            description: >-
              The columns are `id`, `sample` if there are several, and `length start end chrom
              chrom_start chrom_end reverse unique matches substituted inserted deleted unknown`.
        text/x-paf:
          schema:
            type: string
            description: >-
              PAF with `cg`, `cs`, the score `s1`, and `s2`, that of the best other place that was
              met. The mapping quality is 0 where another place is as good.
    Variants:
      description: The changes, in the order of the reference.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/VariantsAnswer'}
        application/x-ndjson:
          schema: {type: string, contentSchema: {$ref: '#/components/schemas/Variant'}, description: One object a line.}
        text/tab-separated-values:
          schema:
            type: string
            description: >-
              A row for each change, sample and gene: `chrom pos ref alt kind sample filter depth
              support gene locus_tag effect protein_change product`.
        text/x-vcf:
          schema:
            type: string
            description: >-
              VCF 4.3, haploid, with a column for each sample.
        text/x-fasta:
          schema:
            type: string
            description: >-
              Each sample in the reference's coordinates, with N where unknown and - where deleted.
        text/x-telltale-calls:
          schema:
            type: string
            description: >-
              A line for each sample, which `telltale gather` reads, in this and every later
              release. It takes no `chrom`, `sample`, `offset` or `limit`.
    Missing:
      description: The stretches, in the order of the reference.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/MissingAnswer'}
        text/tab-separated-values:
          schema:
            type: string
            description: >-
              The columns are `chrom start end sample genes partial_genes`.
        text/x-bed:
          schema:
            type: string
            description: >-
              The columns are `chrom start end sample`.
    Distances:
      description: A square matrix, in the order of the samples.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/DistancesAnswer'}
        text/tab-separated-values:
          schema:
            type: string
            description: >-
              With the names along the top and down the side.
        text/x-phylip:
          schema:
            type: string
            description: >-
              Relaxed PHYLIP, in which a space ends a name.
    Markers:
      description: The markers. If there is none, the warning `no_markers` says what removed them.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/MarkersAnswer'}
        text/tab-separated-values:
          schema:
            type: string
            description: The columns are `id start end length longest_match differences samples sequence`.
        text/x-bed:
          schema: {type: string, description: The columns are `id start end`.}
        text/x-fasta:
          schema: {type: string, description: Each is named `id:start-end`.}
        text/x-primer3:
          schema: {type: string, description: Input for `primer3_core`. DNA only.}
    Genes:
      description: The genes.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/GenesAnswer'}
    Letters:
      description: The letters.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/LettersAnswer'}
    Automaton:
      description: The automaton.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/AutomatonAnswer'}
        text/vnd.graphviz:
          schema: {$ref: '#/components/schemas/Dot'}
    Records:
      description: The records, in the order of their files.
      headers: *answer-headers
      content:
        application/json:
          schema: {$ref: '#/components/schemas/RecordsAnswer'}
        text/tab-separated-values:
          schema: {type: string, description: 'The columns are `name length topology genes`.'}

    Malformed:
      description: >-
        The request is malformed. HTTP and the URL: `malformed_http`, `malformed_url`,
        `invalid_name`, `unknown_option`, `invalid_option`. JSON and multipart: `invalid_json`,
        `invalid_json_shape`, `invalid_multipart`, `unknown_field`, `reference_missing`. Files:
        `no_sequences`, `binary_data`, `invalid_encoding`, `truncated_archive`, `corrupt_archive`,
        `missing_header`, `glued_header`, `line_ends_missing`, `quality_length`, `quality_missing`,
        `mangled_header`, `sequence_in_header`, `entry_cut_short`, `entry_length`, `invalid_sam`,
        `invalid_bam`.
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
        On any route, `host_not_allowed` is for a Host that `--allow-host` does not name.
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
        (`unknown_route`). The detail lists those that exist. Or the daemon keeps no analyses
        (`analyses_off`).
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 404
            title: Not Found
            code: unknown_reference
            detail: 'There is no reference "k12". The references are: paper, lambda.'
    NoAnalysis:
      description: >-
        The analysis has expired, was deleted, made room for other work or was lost in a restart
        (`unknown_analysis`): send the files again. Or the daemon keeps none (`analyses_off`).
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
          example:
            status: 404
            title: Not Found
            code: unknown_analysis
            detail: >-
              There is no such analysis. It has expired, was deleted or made room for other work,
              or the daemon was restarted. Send the files again.
    Running:
      description: >-
        The analysis is not ready yet (`analysis_running`). Or the daemon was too busy to finish it
        (`analysis_interrupted`): send the files again.
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
    ViewProblem:
      description: >-
        Any refusal that the direct request for this view could get; the `error` of an analysis
        that failed; or 422 `view_not_kept`, for what is not among the `views` of an analysis that
        is not `whole`.
      headers: *common-headers
      content:
        application/problem+json:
          schema: {$ref: '#/components/schemas/Problem'}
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
        The body is in a known format that Telltale does not read, such as CRAM or zip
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
              File "reads.cram": this is a CRAM file. Convert it first: samtools view -b -T
              REFERENCE FILE > reads.bam. Only the commands scan and index read CRAM, as a plain
              file, with --cram-reference.
    Unusable:
      description: >-
        The request is well-formed but cannot be used: `invalid_character`, `invalid_id`,
        `entry_without_sequence`, `alphabet_mismatch`, `alphabet_changed`, `union_mismatch`,
        `strands_need_dna`, `engine_needs_dna`, `canonical_needs_both_strands`, `unknown_record`,
        `unknown_sample`,
        `sfs_needs_both_strands`, `no_coordinates`, `beyond_max_word`, `annotation_apart`, `needs_one_reference`, `needs_dna`, `unknown_chrom`,
        `needs_dna_or_protein`, `first_sample_is_reads`, `first_sample_is_split`, `window_too_long`,
        `sample_name_taken`, `empty_reference`, `reference_failed`.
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
        Any other refusal: 400 `unknown_option`, `malformed_url` or `malformed_http`, 403
        `host_not_allowed`, 405 `method_not_allowed`, 413 `unexpected_body`, 414 `url_too_long`, 500
        `storage_failed` or `not_synced`, 503 `too_many_connections`.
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
      description: The GA4GH sequence-collection digest. It covers neither topology nor genes.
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
    Sfs:
      type: string
      description: >-
        What `SVDSS call --sfs` reads: name, start, length and HP tag, each followed by a tab. The
        name is `*` after a read's first line. Of SAM and BAM, starts count on SEQ as it is stored,
        and reads that are unmapped, under 100 bases or have an XF tag other than 0 are left out.
    Fragments: {type: string, description: 'FASTA, with each fragment named `id:start-end`.'}
    Dot: {type: string, description: A graph for Graphviz.}

    SequenceFile:
      contentMediaType: application/octet-stream
      format: binary
      description: >-
        FASTA, FASTQ, SAM, BAM, GenBank, EMBL, GFF3 with its sequences, or a bare sequence; plain,
        or compressed with gzip, BGZF, RAZF, xz, zstd or bzip2.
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
            `read_as_text`, `file_name_as_text`, `dots_as_stops`, `read_repeated`,
            `read_without_bases`, `bgzf_unclosed`. About a
            reference's genes: `feature_skipped`, `feature_outside`, `feature_without_record`,
            `not_gff3`, `qualifier_skipped`. About the answer:
            `no_specific_words`, `no_markers`, `all_filtered`, `all_reads_skipped`,
            `seems_unrelated`,
            `other_strand`, `circles_read_once`, `unfiltered_reads`. About the samples:
            `records_apart`, `records_doubtful`, `seems_paired`, `pairs_doubtful`, `seems_pooled`,
            `samples_numbered`, `seems_swapped`, `mostly_breaks`, `low_coverage`, `low_depth`, `noisy_reads`,
            `joins_ends`, `one_sample`, `nothing_compared`. About the names of a reference's
            records: `chrom_renamed`, `chrom_escaped`. About a PUT: `not_persistent`.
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
        cause:
          type: string
          enum: [targets, reference, options]
          description: Where the fault lies, if that is known.
        remedy:
          type: string
          pattern: '^[a-z_]+$'
          description: >-
            What would help, for programs, such as `send_unaltered`, `use_compact` or
            `rebuild_index`. Stable, but later versions add more. The `detail` says it in words.

    ReferenceFacts:
      type: object
      required: [name]
      dependentRequired:
        digest: [alphabet, strands, engine, records, length, bytes, circles, genes, coordinates]
      properties:
        name: {$ref: '#/components/schemas/Name'}
        digest: {$ref: '#/components/schemas/Digest'}
        alphabet: {$ref: '#/components/schemas/Alphabet'}
        strands: {$ref: '#/components/schemas/Strands'}
        engine: {type: string, enum: [dawg, compact]}
        records: {$ref: '#/components/schemas/Count'}
        length: {$ref: '#/components/schemas/Count', description: Positions on one strand.}
        bytes: {$ref: '#/components/schemas/Count', description: Memory held.}
        circles: {$ref: '#/components/schemas/Count', description: Records that are circular.}
        genes: {$ref: '#/components/schemas/Count'}
        coordinates:
          type: boolean
          description: >-
            Whether it knows its records. One with `max_word`, or from an index file of version 1,
            does not.
        max_word: {$ref: '#/components/schemas/Count', description: Only if it was built with one.}
    Reference:
      description: The fields from `digest` on are present while it is `available`.
      allOf:
        - $ref: '#/components/schemas/ReferenceFacts'
        - type: object
          required: [status, available]
          properties:
            status:
              type: string
              enum: [loading, ready, failed]
              description: Of the latest build under this name.
            available:
              type: boolean
              description: Whether it answers requests, as it does while a replacement builds or fails.
            progress: {type: number, minimum: 0, maximum: 1, description: While it is loading.}
            error: {$ref: '#/components/schemas/Problem'}
    StoredReference:
      allOf:
        - $ref: '#/components/schemas/Reference'
        - type: object
          required: [persistent, warnings]
          properties:
            persistent: {type: boolean, description: Whether it will outlive the process.}
            files:
              type: array
              description: Under `max_word`, the letters that each file kept, and all its positions.
              items:
                type: object
                required: [name, length, kept]
                properties:
                  name: {type: string}
                  length: {$ref: '#/components/schemas/Count'}
                  kept: {$ref: '#/components/schemas/Count'}
            warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
    AcceptedReference:
      allOf:
        - $ref: '#/components/schemas/StoredReference'
        - type: object
          required: [upload_digest, upload_circles]
          properties:
            upload_digest:
              $ref: '#/components/schemas/Digest'
              description: Of the sequences just sent, while `digest` is still the old reference's.
            upload_circles:
              $ref: '#/components/schemas/Count'
              description: Likewise for `circles`, which the digest does not cover.

    Analysis:
      type: object
      required: [id, status, progress, expires, comparison, references, samples]
      properties:
        id:
          type: string
          pattern: '^[0-9a-f]{32}$'
          description: Random. Whoever has it, and a key if one is needed, can read the analysis.
        status: {type: string, enum: [running, ready, failed]}
        progress: {type: number, minimum: 0, maximum: 1}
        expires:
          type: [string, 'null']
          description: >-
            In UTC, as `2027-01-31T12:00:00Z`: when it goes unless it is used again. It goes sooner
            if its memory is needed. Null with `--analysis-expiry 0`.
        comparison: {type: boolean, description: Whether it brought its own reference.}
        references:
          type: array
          description: As they were when it was made. That of a comparison comes once it is ready.
          items: {$ref: '#/components/schemas/ReferenceFacts'}
        samples:
          type: array
          items:
            type: object
            required: [name, records, length, reads]
            properties:
              name: {type: string, description: Empty for a body that names none.}
              records: {$ref: '#/components/schemas/Count'}
              length: {$ref: '#/components/schemas/Count'}
              reads: {type: boolean, description: Whether its files are in a format of reads.}
        whole:
          type: boolean
          description: Once it is ready. False if the targets were too large to keep.
        views:
          type: array
          items: {type: string}
          description: >-
            Once it is ready: the views of the targets that it can answer. If it is not `whole`,
            one such as `words?format=json` takes only those options, and one with none takes all
            except `sample_kind`, `min_depth` and `min_fraction`.
        error: {$ref: '#/components/schemas/Problem', description: If it failed.}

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
              circles:
                $ref: '#/components/schemas/Count'
                description: Its circular records, if it has any.
        alphabet: {$ref: '#/components/schemas/Alphabet'}
        strands: {$ref: '#/components/schemas/Strands'}
        max_word:
          $ref: '#/components/schemas/Count'
          description: If any reference was built with one, the least. The answer has no longer word.
        warnings: {type: array, items: {$ref: '#/components/schemas/Warning'}}
        truncated: {type: boolean, description: Present and true if more items follow those listed.}
    RecordsAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [count, records]
          properties:
            count: {$ref: '#/components/schemas/Count', description: 'Listed or not.'}
            records:
              type: array
              items:
                type: object
                required: [name, length, topology, genes]
                properties:
                  name: {$ref: '#/components/schemas/Id'}
                  length: {$ref: '#/components/schemas/Count'}
                  topology: {type: string, enum: [linear, circular]}
                  genes: {$ref: '#/components/schemas/Count'}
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
          description: >-
            With `record`, `length`, `covered` and `density` are those of the window. It has
            `targets`, or with `by=sample`, `samples`.
          required: [occurrences, words, regions, records, length, covered, lengths]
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
            samples:
              type: array
              items:
                type: object
                required: [name, records, length, count, regions, covered]
                properties:
                  name: {type: string}
                  records: {$ref: '#/components/schemas/Count'}
                  length: {$ref: '#/components/schemas/Count'}
                  count: {$ref: '#/components/schemas/Count', description: Its occurrences.}
                  regions: {$ref: '#/components/schemas/Count'}
                  covered: {$ref: '#/components/schemas/Count'}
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

    Chrom:
      type: string
      description: A record of the reference. If an earlier one has its name, `#` and its rank follow.
    Share: {type: number, minimum: 0}
    GeneNames:
      type: object
      description: Each is empty if it is unknown.
      required: [gene, locus_tag, product]
      properties:
        gene: {type: string}
        locus_tag: {type: string}
        product: {type: string}
    CalledSample:
      type: object
      description: The counts are of the whole sample, whatever the window or the page.
      required: [name, kind, identical, unrelated, substitutions, insertions, deletions, inversions,
        junctions, doubtful, records, letters, unplaced_letters, called_letters, missing_letters,
        unknown_letters,
        sample_placed, reference_placed, reference_called, depth, min_depth, min_fraction,
        edit_rate]
      properties:
        name: {type: string}
        kind: {type: string, enum: [assembly, reads]}
        identical: {type: boolean, description: 'Nothing differs, is missing, unknown or left over.'}
        unrelated: {type: boolean, description: 'So little is placed that no call is made.'}
        substitutions: {$ref: '#/components/schemas/Count'}
        insertions: {$ref: '#/components/schemas/Count'}
        deletions: {$ref: '#/components/schemas/Count'}
        inversions: {$ref: '#/components/schemas/Count'}
        junctions: {$ref: '#/components/schemas/Count'}
        doubtful: {$ref: '#/components/schemas/Count', description: 'Changes not counted above.'}
        records: {$ref: '#/components/schemas/Count'}
        letters: {$ref: '#/components/schemas/Count'}
        unplaced_letters: {$ref: '#/components/schemas/Count', description: 'Of the sample.'}
        called_letters: {$ref: '#/components/schemas/Count', description: 'Of the reference.'}
        missing_letters: {$ref: '#/components/schemas/Count', description: 'Of the reference.'}
        unknown_letters:
          $ref: '#/components/schemas/Count'
          description: Of the reference, and not called, missing or deleted.
        sample_placed: {$ref: '#/components/schemas/Share'}
        reference_placed: {$ref: '#/components/schemas/Share'}
        reference_called: {$ref: '#/components/schemas/Share'}
        depth: {$ref: '#/components/schemas/Count', description: 'The median, where there is any.'}
        min_depth: {$ref: '#/components/schemas/Count'}
        min_fraction: {$ref: '#/components/schemas/Share'}
        edit_rate: {$ref: '#/components/schemas/Share', description: 'Errors and changes a letter.'}

    Placement:
      type: object
      required: [chrom, start, end, reverse, unique, matches, substituted, inserted, deleted,
        unknown, cigar, cs]
      properties:
        chrom: {$ref: '#/components/schemas/Chrom'}
        start: {$ref: '#/components/schemas/Count'}
        end: {$ref: '#/components/schemas/Count'}
        reverse: {type: boolean}
        unique: {type: boolean, description: 'No other place is as good.'}
        matches: {$ref: '#/components/schemas/Count'}
        substituted: {$ref: '#/components/schemas/Count'}
        inserted: {$ref: '#/components/schemas/Count'}
        deleted: {$ref: '#/components/schemas/Count'}
        unknown: {$ref: '#/components/schemas/Count'}
        cigar: {type: string}
        cs: {type: string}
    Stretch:
      allOf:
        - $ref: '#/components/schemas/Row'
        - type: object
          required: [length, start, end, place]
          properties:
            length: {$ref: '#/components/schemas/Count', description: 'Of the whole target.'}
            start: {$ref: '#/components/schemas/Count'}
            end: {$ref: '#/components/schemas/Count'}
            place:
              description: Null for a stretch that lies nowhere.
              oneOf: [$ref: '#/components/schemas/Placement', type: 'null']
    AlignmentsAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [count, alignments]
          properties:
            count: {$ref: '#/components/schemas/Count', description: 'Listed or not.'}
            alignments: {type: array, items: {$ref: '#/components/schemas/Stretch'}}

    Effect:
      allOf:
        - $ref: '#/components/schemas/GeneNames'
        - type: object
          required: [effect, protein_change]
          properties:
            effect: {type: string, description: 'A term of the Sequence Ontology.'}
            protein_change: {type: string, description: 'As in S84L, or empty.'}
    Breakend:
      type: object
      required: [chrom, pos, after]
      properties:
        chrom: {$ref: '#/components/schemas/Chrom'}
        pos: {$ref: '#/components/schemas/Rank'}
        after: {type: boolean, description: 'The junction comes after that letter.'}
    Variant:
      type: object
      description: '`pos`, `ref` and `alt` are as in VCF. `start` and `end` span what is replaced.'
      required: [chrom, pos, ref, alt, kind, start, end, length, sample, filter, depth, support,
        fraction, effects]
      properties:
        chrom: {$ref: '#/components/schemas/Chrom'}
        pos: {$ref: '#/components/schemas/Rank'}
        ref: {type: string}
        alt: {type: string}
        kind: {type: string, enum: [substitution, insertion, deletion, inversion, junction]}
        start: {$ref: '#/components/schemas/Count'}
        end: {$ref: '#/components/schemas/Count'}
        length: {$ref: '#/components/schemas/Count', description: '0 for a junction.'}
        after: {type: boolean, description: 'For a junction: it comes after the letter.'}
        mate: {$ref: '#/components/schemas/Breakend'}
        sample: {type: string}
        filter: {type: string, enum: [PASS, mixed, repeat, low_depth, homopolymer, complex]}
        depth: {$ref: '#/components/schemas/Count'}
        support: {$ref: '#/components/schemas/Count'}
        fraction: {$ref: '#/components/schemas/Share'}
        effects: {type: array, items: {$ref: '#/components/schemas/Effect'}}
    VariantsSample:
      allOf:
        - $ref: '#/components/schemas/CalledSample'
        - type: object
          required: [proteins_changed]
          properties:
            proteins_changed: {$ref: '#/components/schemas/Count'}
    VariantsAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [samples, count, variants]
          properties:
            samples: {type: array, items: {$ref: '#/components/schemas/VariantsSample'}}
            count: {$ref: '#/components/schemas/Count', description: 'Listed or not.'}
            variants: {type: array, items: {$ref: '#/components/schemas/Variant'}}

    LostGene:
      allOf:
        - $ref: '#/components/schemas/GeneNames'
        - type: object
          required: [whole]
          properties:
            whole: {type: boolean, description: 'The sample has none of it.'}
    Loss:
      type: object
      required: [chrom, start, end, sample, genes]
      properties:
        chrom: {$ref: '#/components/schemas/Chrom'}
        start: {$ref: '#/components/schemas/Count'}
        end: {$ref: '#/components/schemas/Count'}
        sample: {type: string}
        genes: {type: array, items: {$ref: '#/components/schemas/LostGene'}}
    MissingSample:
      allOf:
        - $ref: '#/components/schemas/CalledSample'
        - type: object
          required: [genes_lost]
          properties:
            genes_lost: {$ref: '#/components/schemas/Count', description: 'Wholly.'}
    MissingAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [samples, count, missing]
          properties:
            samples: {type: array, items: {$ref: '#/components/schemas/MissingSample'}}
            count: {$ref: '#/components/schemas/Count', description: 'Listed or not.'}
            missing: {type: array, items: {$ref: '#/components/schemas/Loss'}}

    Matrix: {type: array, items: {type: array, items: {$ref: '#/components/schemas/Count'}}}
    DistancesAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [core, samples, distances, compared]
          properties:
            core: {type: boolean}
            samples: {type: array, items: {$ref: '#/components/schemas/CalledSample'}}
            distances: {$ref: '#/components/schemas/Matrix', description: 'Substitutions.'}
            compared: {$ref: '#/components/schemas/Matrix', description: 'Positions.'}

    Marker:
      type: object
      required: [id, start, end, record, length, longest_match, differences, samples]
      properties:
        id: {$ref: '#/components/schemas/Id'}
        start: {$ref: '#/components/schemas/Count'}
        end: {$ref: '#/components/schemas/Count'}
        record: {$ref: '#/components/schemas/Rank'}
        length: {$ref: '#/components/schemas/Count'}
        longest_match:
          $ref: '#/components/schemas/Count'
          description: The most letters of it in a row that the reference has.
        differences:
          $ref: '#/components/schemas/Count'
          description: >-
            The most specific words in it that do not overlap. No stretch of the reference is fewer
            edits away.
        samples:
          $ref: '#/components/schemas/Count'
          description: The fewest samples that have any one of its windows.
        sequence: {type: string, description: Absent with `spell=false`.}
    MarkerSteps:
      type: object
      description: The first sample's windows that were left after each step.
      required: [windows, absent, candidates, shared]
      properties:
        windows: {$ref: '#/components/schemas/Count', description: Without a break.}
        absent: {$ref: '#/components/schemas/Count', description: From the reference.}
        candidates: {$ref: '#/components/schemas/Count', description: In a stretch of `min_span`.}
        shared: {$ref: '#/components/schemas/Count', description: By `min_samples` samples.}
    MarkerSample:
      type: object
      required: [name, lacks, lacks_alone]
      properties:
        name: {type: string}
        lacks: {$ref: '#/components/schemas/Count', description: Of the candidates.}
        lacks_alone: {$ref: '#/components/schemas/Count', description: Those that all others have.}
    MarkersAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [window, min_span, min_samples, steps, samples, length, count, markers]
          properties:
            window: {$ref: '#/components/schemas/Count'}
            min_span: {$ref: '#/components/schemas/Count'}
            min_samples: {$ref: '#/components/schemas/Count'}
            steps: {$ref: '#/components/schemas/MarkerSteps'}
            samples: {type: array, items: {$ref: '#/components/schemas/MarkerSample'}}
            length: {$ref: '#/components/schemas/Count', description: Of all the markers.}
            count: {$ref: '#/components/schemas/Count', description: Listed or not.}
            markers: {type: array, items: {$ref: '#/components/schemas/Marker'}}

    GenePiece:
      type: object
      required: [start, end, reverse]
      properties:
        start: {$ref: '#/components/schemas/Count'}
        end: {$ref: '#/components/schemas/Count'}
        reverse: {type: boolean}
    Gene:
      allOf:
        - $ref: '#/components/schemas/GeneNames'
        - type: object
          required: [type, chrom, start, end, reverse, pseudo, pieces]
          properties:
            type: {type: string, description: 'Such as CDS or tRNA.'}
            chrom: {$ref: '#/components/schemas/Chrom'}
            start: {$ref: '#/components/schemas/Count'}
            end: {$ref: '#/components/schemas/Count', description: 'Across an origin, past the record.'}
            reverse: {type: boolean}
            pseudo: {type: boolean}
            pieces: {type: array, items: {$ref: '#/components/schemas/GenePiece'}}
    GenesAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [count, genes]
          properties:
            count: {$ref: '#/components/schemas/Count', description: 'Listed or not.'}
            genes: {type: array, items: {$ref: '#/components/schemas/Gene'}}
    LettersAnswer:
      allOf:
        - $ref: '#/components/schemas/Answer'
        - type: object
          required: [chrom, start, end, letters]
          properties:
            chrom: {$ref: '#/components/schemas/Chrom'}
            start: {$ref: '#/components/schemas/Count'}
            end: {$ref: '#/components/schemas/Count'}
            letters: {type: string}
