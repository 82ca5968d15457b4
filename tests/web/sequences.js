// Seeded sequences with known differences.

export function randomBases(length, seed) {
  const bases = Buffer.alloc(length);
  for (let i = 0; i < length; i++) {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    bases[i] = 'ACGT'.charCodeAt(seed >>> 30);
  }
  return bases.toString();
}

export function substituted(sequence, positions) {
  const bases = [...sequence];
  for (const at of positions) bases[at] = { A: 'C', C: 'G', G: 'T', T: 'A' }[bases[at]];
  return bases.join('');
}

export const fasta = (records) =>
  Object.entries(records)
    .map(([id, sequence]) => `>${id}\n${sequence}\n`)
    .join('');
