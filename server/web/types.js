// The shapes that the page passes around. openapi.yaml describes the API's in full.

/** @import { Cause } from './http.js' */
/** @import { Alignment, Chrom, Gene, Loss, Marker, Sample, Variant } from './genome/types.js' */

/**
 * @typedef {object} Part One file, or one pasted text, of a request.
 * @property {File} file
 * @property {string} [pasted] The text, if there is no such file on the user's disk.
 * @property {string} [path] From the folder that it came in, which is included.
 * @property {string} [sample] The name that joins it to others.
 */

/**
 * @typedef {object} Question What the form held when its button was pressed, or what a link
 *   tells of that.
 * @property {Goal} goal
 * @property {Pick<Reference, 'name' | 'length'>[]} named Empty if the user brings the reference.
 * @property {Part[]} own
 * @property {Part[]} samples Empty if it came by a link.
 * @property {Options} options Of every goal. Each view takes its own.
 * @property {string} referenceName
 * @property {string[]} sampleNames As its analysis found them; without one, its files.
 * @property {string} [analysis] Its id, if the daemon keeps the files.
 * @property {string[]} [views] Those that its analysis can give.
 * @property {boolean} [hasReads] As its analysis found.
 * @property {string | null} [expires] When, as last heard, if ever. Each use puts it off.
 */

/** @typedef {'changes' | 'distances' | 'markers' | 'words'} Goal */

/**
 * @typedef {object} Analysis
 * @property {string} id
 * @property {'running' | 'ready' | 'failed'} status
 * @property {number} [progress]
 * @property {string | null} expires
 * @property {boolean} comparison
 * @property {string[]} [views]
 * @property {Reference[]} references
 * @property {{name: string, reads: boolean}[]} samples
 * @property {{code: string, detail: string, status: number, cause?: Cause}} [error]
 */

/** @typedef {Record<string, string | number | boolean | undefined>} Options */

/**
 * @typedef {object} Transfer How a request is followed and stopped.
 * @property {AbortSignal} signal
 * @property {(stage: string, fraction?: number) => void} report
 * @property {Record<string, string>} [headers]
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
 * @property {number} circles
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
 * @property {{name: string, digest: string, circles?: number}[]} references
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
 * @property {Envelope & {samples: Sample[], count: number, variants: Variant[]}} variants
 * @property {Envelope & {samples: Sample[], count: number, missing: Loss[]}} missing
 * @property {Envelope & {alignments: Alignment[]}} alignments
 * @property {Envelope & {core: boolean, samples: Sample[], distances: number[][], compared: number[][]}} distances
 * @property {Envelope & {samples: {name: string}[], window: number, min_samples: number, count: number, markers: Marker[]}} markers
 */

/**
 * @typedef {object} ReferenceViews
 * @property {{records: Chrom[]}} records
 * @property {{genes: Gene[]}} genes
 * @property {{letters: string}} letters
 */

export {};
