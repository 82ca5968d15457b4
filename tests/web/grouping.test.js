// What the page makes of a folder.

import assert from 'node:assert/strict';
import { it } from 'node:test';
import { grouped, samplesOf } from '../../server/web/grouping.js';

const namesOf = (paths) =>
  samplesOf(grouped(paths.map((path) => ({ path, file: { name: path.split('/').at(-1) } })))).map(
    ([{ sample, file }]) => sample ?? file.name,
  );

it('the pieces of a run take their folder’s name, and mates are left to the daemon', () => {
  const pieces = ['run/barcode01/x_0.fq', 'run/barcode01/x_1.fq', 'run/barcode01/x_2.fq'];
  const others = ['run/barcode02/x_0.fq', 'again/barcode02/x_0.fq', 'one/s_1.fq', 'one/s_2.fq'];
  assert.deepEqual(namesOf([...pieces, ...others]), [
    'barcode01',
    'barcode02',
    'barcode02 (2)',
    's_1.fq',
    's_2.fq',
  ]);
});
