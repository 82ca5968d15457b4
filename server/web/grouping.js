// What the page makes of a folder, which an upload cannot show. Mates, lanes and genomes are left
// to the daemon, which reads the files.

/** @import { Part } from './types.js' */

const COMPRESSED = /\.(gz|bgz|bgzf|xz|zst|zstd|bz2)$/i;
const IN_A_FOLDER = /\.(f[anq]|fast[aq]|fna|fas|fsa|ffn|faa|seq|[sb]am|gbk?|gbff|embl|gff3?)$/i;
const READS = /\.(fq|fastq|[sb]am)$/i;

/**
 * A folder also holds indexes, reports and checksums.
 * @param {string} name
 */
export const holdsSequences = (name) =>
  !name.startsWith('.') && IN_A_FOLDER.test(name.replace(COMPRESSED, ''));

/**
 * Unmarked reads in a folder are the pieces of one run, as of a Nanopore barcode.
 * @param {Part} part
 */
function folderOfReads({ file, path }) {
  const isReads = READS.test(file.name.replace(COMPRESSED, ''));
  const isPiece = /_\d+\.[^_]*$/.test(file.name) && !/(^|[_.-])(R[12]|L00\d)[_.-]/.test(file.name);
  return isReads && isPiece ? path?.split('/').slice(0, -1).join('/') : undefined;
}

/**
 * Gives the pieces of each run their folder's name as their `sample`.
 * @param {Part[]} parts
 * @returns {Part[]}
 */
export function grouped(parts) {
  /** @type {Map<string, string>} */
  const names = new Map();
  // A run's pieces share all but their number, and count from 0; mates are only ever 1 and 2.
  const series = (/** @type {Part} */ part) => part.path?.replace(/_\d+\.[^_]*$/, '');
  const runs = new Set(
    parts.filter((part) => folderOfReads(part) && /_0\.[^_]*$/.test(part.file.name)).map(series),
  );
  return parts.map((part) => {
    const folder = runs.has(series(part)) ? folderOfReads(part) : undefined;
    if (!folder) return part;
    if (!names.has(folder)) {
      // These would end the name of a form's part, here or in curl.
      const plain = folder.replace(/.*\//, '').replace(/["=;[\]\\]/g, '_');
      const taken = new Set(names.values());
      let name = plain;
      for (let rank = 2; taken.has(name); rank++) name = `${plain} (${rank})`;
      names.set(folder, name);
    }
    return { ...part, sample: names.get(folder) };
  });
}

/**
 * The parts of each sample, in the order of their first.
 * @param {Part[]} parts
 */
export function samplesOf(parts) {
  /** @type {Map<unknown, Part[]>} */
  const samples = new Map();
  for (const part of parts) {
    const key = part.sample ?? part;
    samples.set(key, [...(samples.get(key) ?? []), part]);
  }
  return [...samples.values()];
}
