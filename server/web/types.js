// The shapes that the page passes around. openapi.yaml describes the API's in full.

/**
 * @typedef {object} Part One file, or one pasted text, of a request.
 * @property {File} file
 * @property {string} [pasted] The text, if there is no such file on the user's disk.
 */

/**
 * @typedef {object} Question What the form held when its button was pressed.
 * @property {Reference[]} named Empty if the user brings the reference.
 * @property {Part[]} own
 * @property {Part[]} samples
 * @property {Options} options
 */

/** @typedef {Record<string, string | number | boolean | undefined>} Options */

/**
 * @typedef {object} Transfer How a request is followed and stopped.
 * @property {AbortSignal} signal
 * @property {(stage: string, fraction?: number) => void} report
 */

/**
 * @typedef {object} Reference
 * @property {string} name
 * @property {'loading' | 'ready' | 'failed'} status
 * @property {boolean} available
 * @property {number} [progress]
 * @property {{detail: string}} [error]
 * @property {string} digest This field and those below are there when it is available.
 * @property {Alphabet} alphabet
 * @property {'both' | 'forward'} strands
 * @property {number} length
 */

/** @typedef {'dna' | 'protein' | 'text'} Alphabet */
/** @typedef {{start: number, end: number}} Span From 0, without its end. */
/** @typedef {Span & {record: number}} Place A span of the record of this rank, from 1. */
/** @typedef {Place & {id: string, sample?: string, occurrences: number, sequence?: string}} Region */
/** @typedef {{word: string, count: number, records: number, samples: number}} Word */
/** @typedef {{id: number, final: boolean, edges: Record<string, number>}} TrieNode */

/**
 * @typedef {object} State
 * @property {number} id
 * @property {number} length
 * @property {number | null} link
 * @property {number | null} optimised_link
 * @property {Record<string, number>} edges
 */

/**
 * @typedef {object} Target
 * @property {string} id
 * @property {string} [sample]
 * @property {number} length
 * @property {number} count
 * @property {number} regions
 * @property {number} window
 * @property {number[]} density
 */

/**
 * @typedef {object} Envelope
 * @property {{name: string, digest: string}[]} references
 * @property {Alphabet} alphabet
 * @property {'both' | 'forward'} strands
 * @property {{code: string, message: string}[]} warnings
 */

/**
 * @typedef {object} Totals
 * @property {number} occurrences
 * @property {number} words
 * @property {number} regions
 * @property {number} records
 * @property {number} length
 * @property {number} covered
 * @property {{length: number, count: number}[]} lengths
 * @property {Target[]} targets
 */

/** @typedef {Envelope & Totals} Summary */

/**
 * @typedef {object} Views The JSON of each view, as this page asks for it.
 * @property {Summary} summary
 * @property {Envelope & {count: number, regions: Region[]}} regions With `sort`.
 * @property {Envelope & {count: number, words: Word[]}} words
 * @property {Envelope & {count: number, root: number, nodes: TrieNode[]}} trie
 * @property {Envelope & {targets: {count: number, occurrences: Span[], letters?: string}[]}} occurrences
 */

export {};
