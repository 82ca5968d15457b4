// What changed, how far apart, and markers: against planted differences.

import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import {
  ask,
  choose,
  download,
  press,
  sees,
  seesAll,
  seesColumn,
  settled,
  viewOf,
} from './actions.js';
import { assertAccessible, suite } from './harness.js';
import {
  fasta,
  genbank,
  randomBases,
  reverseComplement,
  substituted,
  tiledReads,
} from './sequences.js';

const MARKUP = '<img src=x onerror=alert(1)>';

/** A gene from 301 to 909 that reads M, then 201 times A. */
const CODONS = [...randomBases(201, 5)].map((third) => `GC${third}`).join('');
const PLASMID = `${randomBases(300, 6)}ATG${CODONS}TAA${randomBases(3091, 7)}`;

/** At 604, the G of codon 102 becomes a T. */
const MISSENSE = substituted(PLASMID, [603]);

const goTo = async (page, place) => {
  await page.getByLabel('Positions shown').fill(place);
  await page.keyboard.press('Enter');
  return viewOf(page);
};

suite(
  'genomes',
  (site) => {
    const genes = [{ place: '301..909', gene: MARKUP }];
    return site.serve([
      '--reference',
      `pTest=${site.file('p.gb', genbank('pTest', PLASMID, genes))}`,
    ]);
  },
  (site, test) => {
    const clone = (name, sequence) => site.file(`${name}.fa`, fasta({ [name]: sequence }));

    test('a change is told, mapped and spelled, with its gene as text', async (page) => {
      const turned = reverseComplement(MISSENSE.slice(2000) + MISSENSE.slice(0, 2000));
      await ask(page, [], clone('turned', turned));
      await sees(page, '#headline', '1 substitution; 1 protein changed');
      await seesAll(page, '#changes td', ['604', 'G → T', MARKUP, 'missense A102S', 'Sure', '']);
      await page.getByRole('img', { name: 'Round map of pTest' }).waitFor();
      await press(page, '604');
      const { start, end } = await viewOf(page);
      await seesAll(
        page,
        '.canvas .letter',
        [PLASMID, MISSENSE].map((all) => all.slice(start, end)),
      );
      await sees(page, '.canvas .gene-name', `${MARKUP} →`);

      const asked = { method: 'POST', body: MISSENSE };
      const direct = await fetch(`${site.url}v1/references/pTest/occurrences`, asked);
      const [{ occurrences }] = (await direct.json()).targets;
      assert.ok(occurrences.length > 0);
      await seesAll(
        page,
        '.canvas .word',
        occurrences.map((word) => `${word.start + 1}–${word.end}`),
      );
      assert.equal(await page.locator('main img').count(), 0);
      assert.doesNotMatch((await download(page, 'Save the map as SVG')).bytes.toString(), /<img/);
      await assertAccessible(page);
    });

    test('clones in one file have a row each, unless the options keep them together', async (page) => {
      await ask(page, [], [site.file('plate.fa', `>a\n${PLASMID}\n>b\n${MISSENSE}\n`)]);
      await sees(page, '#headline', '1 of 2 samples is identical to pTest');
      await seesColumn(page, 'samples', 1, ['a', 'b']);
      await sees(page, '.warnings', /each was taken as a sample/);
      await page.getByText('Options', { exact: true }).click();
      await page.getByLabel('The records of a file are').selectOption('together');
      await press(page, 'Find what differs');
      await sees(page, '.gloss', /^plate\.fa /);
    });

    test('clones have a row each, and what is unknown is not called identical', async (page) => {
      await ask(
        page,
        [],
        [
          clone('a', PLASMID),
          clone('b', `${PLASMID.slice(0, 1500)}${'N'.repeat(30)}${PLASMID.slice(1530)}`),
          clone('c', substituted(PLASMID, [100, 603, 2500])),
          clone('d', randomBases(4000, 8)),
        ],
      );
      await sees(page, '#headline', '1 of 4 samples is identical to pTest');
      await seesColumn(page, 'samples', 2, [
        'Identical to pTest',
        'No sure change, but 30 bases unknown',
        '3 substitutions; 1 protein changed',
        'Too unlike pTest to compare',
      ]);
      await press(page, 'b.fa');
      await goTo(page, '1001-2000');
      const grey = await page.locator('.canvas .unknown').boundingBox();
      const { x, width } = await page.locator('.canvas .called').boundingBox();
      assert.ok(Math.abs(grey.x - x - width / 2) < 2 && Math.abs(grey.width - 0.03 * width) < 3);
      await goTo(page, '1491-1540');
      await sees(
        page,
        '.canvas .sample',
        `${PLASMID.slice(1490, 1500)}${'?'.repeat(30)}${PLASMID.slice(1530, 1540)}`,
      );
      await press(page, 'd.fa');
      await sees(page, '#changes .empty', 'No call is made for this sample.');
      await sees(page, '.canvas .sample', '?'.repeat(50));
      await press(page, 'c.fa');
      await press(page, 'Position');
      await seesColumn(page, 'changes', 1, ['2,501', '604', '101']);
      await page.getByLabel('Filter by gene').fill('onerror');
      await seesColumn(page, 'changes', 1, ['604']);
    });

    test(
      'a folder of mates is one sample with its depth, and a mixed call looks doubtful',
      async (page) => {
        const mixed = substituted(MISSENSE, [2000]);
        site.file('run/s1_R1.fq', tiledReads(MISSENSE, 0));
        site.file('run/s1_R2.fq', tiledReads(mixed, 5));
        site.file('run/md5sum.txt', 'not a sequence');
        const [chooser] = await Promise.all([
          page.waitForEvent('filechooser'),
          press(page, 'or a folder…'),
        ]);
        await chooser.setFiles(join(site.folder, 'run'));
        await seesAll(page, '#sample .files strong', ['s1_R1.fq', 's1_R2.fq']);
        await sees(page, '#sample .left-out', /md5sum\.txt/);
        await press(page, 'Find what differs');
        await sees(page, '#headline', '1 substitution; 1 protein changed');
        await sees(page, '.caveat', 'Besides: 1 call in doubt; 1 base unknown.');
        await sees(page, '.gloss', /^s1 has 800 reads, at a median depth of 30\./);
        await sees(page, '#changes .doubtful', /^2,001.*In doubt: mixed1[45] of (29|30)$/);
        await press(page, '2,001');
        await sees(page, '.canvas .doubt', /^2,001.*In doubt/);
        await sees(
          page,
          '.canvas .sample',
          new RegExp(`^[ACGT]+${mixed[2000].toLowerCase()}[ACGT]+$`),
        );
        await page.getByLabel('Hide calls in doubt').check();
        await seesColumn(page, 'changes', 1, ['604']);

        const { name, bytes } = await download(page, 'Download');
        const command = await page.locator('#take pre').textContent();
        execFileSync('sh', ['-c', command], {
          cwd: site.folder,
          stdio: 'pipe',
          env: { PATH: process.env.PATH },
        });
        assert.match(bytes.toString(), /^pTest\t604\t/m);
        assert.deepEqual(bytes, readFileSync(join(site.folder, name)));
        await assertAccessible(page);
      },
      () => ({ colorScheme: 'dark', viewport: { width: 360, height: 800 } }),
    );

    test('a deletion is listed once, and a stretch that is only absent is no sure call', async (page) => {
      // The ends of the deletion share two letters, so it can be placed in three ways.
      const from = 1500;
      const to = PLASMID.indexOf(PLASMID.slice(from - 2, from), from + 300) + 2;
      const pieces = {
        left: PLASMID.slice(0, from) + PLASMID.slice(to, 3000),
        right: PLASMID.slice(3200),
      };
      await ask(page, [], site.file('pieces.fa', fasta(pieces)));
      await sees(page, '#headline', `1 deletion; ${to - from + 200} bases missing`);
      await page.getByLabel('Format').selectOption('fasta');
      const consensus = (await download(page, 'Download')).bytes.toString();
      const unknown = consensus.match(/N/g).length - 200;
      await sees(page, '.caveat', unknown ? `Besides: ${unknown} bases unknown.` : '');
      await seesColumn(page, 'changes', 2, [`${to - from} bases deleted`, '200 bases missing']);
      await seesColumn(page, 'changes', 5, ['Sure', 'Not seen']);
      await goTo(page, '2981-3020');
      await sees(page, '.canvas .sample', PLASMID.slice(2980, 3000) + '-'.repeat(20));
    });

    test('a folder that is dropped is read to its depths', async (page) => {
      for (const name of ['barcode01/x_0', 'barcode01/x_1', 'barcode02/x_0']) {
        site.file(`pass/${name}.fastq`, '@read\nACGT\n+\nIIII\n');
      }
      const session = await page.context().newCDPSession(page);
      const { x, y } = await page.getByLabel('Sample sequences').boundingBox();
      const data = { items: [], files: [join(site.folder, 'pass')], dragOperationsMask: 1 };
      for (const type of ['dragEnter', 'dragOver', 'drop']) {
        await session.send('Input.dispatchDragEvent', { type, x: x + 20, y: y + 20, data });
      }
      await seesAll(page, '#sample .files strong', ['barcode01', 'barcode02']);
      await sees(page, '.joins .hint', '3 files');
      await page.getByLabel('Join the files').uncheck();
      await seesAll(page, '#sample .files strong', ['x_0.fastq', 'x_1.fastq', 'x_0.fastq']);
    });

    test('changes that are too many to list are grey, and come into view', async (page) => {
      const genome = randomBases(1_300_000, 12);
      const places = Array.from({ length: 32_000 }, (_, i) => 40 * i + 39);
      await page.getByLabel('Bring my own').check();
      await choose(page, 'reference', clone('genome', genome));
      await ask(
        page,
        [],
        [
          clone('far', substituted(genome, places)),
          clone('near', substituted(genome, [1_250_000])),
        ],
      );
      await sees(page, '#changes .range', '1–10 of 30,000 changes');
      await sees(page, '#changes .limit', /over 30,000 changes/);
      await page.locator('.canvas').getByText('not listed where grey').waitFor();
      await goTo(page, '1250011-1250100');
      await seesColumn(page, 'changes', 1, ['1,250,040', '1,250,080']);
      await press(page, 'near.fa');
      await seesColumn(page, 'changes', 1, ['1,250,001']);
      await sees(page, '#changes .limit', '');
    });

    test('a dimer says what it has too much of, and a short gap is spelled', async (page) => {
      const gapped = PLASMID.slice(0, 303) + PLASMID.slice(305);
      await ask(page, [], [clone('dimer', PLASMID + PLASMID), clone('gapped', gapped)]);
      await seesColumn(page, 'samples', 2, [
        'No sure change, but it has 4,000 bases of pTest over again',
        '1 deletion; 1 protein changed',
      ]);
      await press(page, 'gapped.fa');
      await seesColumn(page, 'changes', 2, ['GC deleted']);
    });

    test('many short unknown stretches only tint the map', async (page) => {
      const genome = randomBases(400_000, 13);
      await page.getByLabel('Bring my own').check();
      await choose(page, 'reference', clone('long', genome));
      const holed = genome.slice(0, 200_000).replace(/(.{199})./g, '$1N') + genome.slice(200_000);
      await ask(page, [], clone('holed', holed));
      await settled(page);
      const coats = await page.locator('.canvas .unknown:not([d=""])').evaluateAll((all) =>
        all.map((coat) => ({
          opacity: Number(getComputedStyle(coat).opacity),
          share: coat.getBBox().width / coat.ownerSVGElement.clientWidth,
        })),
      );
      assert.equal(coats.length, 1);
      assert.ok(coats[0].opacity < 0.2 && Math.abs(coats[0].share - 0.5) < 0.01);
    });

    test('the map opens on the longest record, and steps from one record to the next', async (page) => {
      const [a, b, c, d] = [900, 5000, 700, 2000].map((size, i) => randomBases(size, 20 + i));
      await page.getByLabel('Bring my own').check();
      await choose(page, 'reference', site.file('four.fa', fasta({ a, b, c, d })));
      const changed = { a: substituted(a, [400]), b, c, d: substituted(d, [500, 1500]) };
      await ask(page, [], site.file('changed.fa', fasta(changed)));
      assert.deepEqual(await viewOf(page), { start: 0, end: b.length });
      await page.getByText('This reference has no genes.').waitFor();
      for (const [button, row] of [
        ['Next change', /^501d/],
        ['Next change', /^1,501d/],
        ['Previous change', /^501d/],
        ['Previous change', /^401a/],
      ]) {
        await press(page, button);
        await page.getByLabel('Only what the map shows').check();
        await sees(page, '#changes tbody', row);
      }
      await press(page, 'Previous change');
      await sees(page, '#place-error', 'There is no earlier change.');
    });

    test('near isolates stand together, and one that tells nothing is near to none', async (page) => {
      await page.getByLabel('How far apart').check();
      const far = [1000, 1200, 1400, 1600, 1800];
      await ask(
        page,
        [],
        [
          clone('a1', PLASMID),
          clone('b1', substituted(PLASMID, far)),
          clone('x', randomBases(4000, 8)),
          clone('a2', MISSENSE),
          clone('b2', substituted(PLASMID, [...far, 3000, 3200])),
        ],
      );
      await sees(
        page,
        '#headline',
        'Of 5 samples, those that can be compared are 1 to 8 substitutions apart',
      );
      await seesAll(page, '#heat text.end', ['a2', 'a1', 'b1', 'b2', 'x']);
      await seesColumn(page, 'pairs', 1, [
        '1',
        '2',
        '5',
        '6',
        '7',
        '8',
        ...Array(4).fill('Unknown'),
      ]);
      await page.locator('#heat .figure', { hasText: '8' }).first().click({ force: true });
      await sees(page, '#heat .chosen', /between a2\.fa and b2\.fa: 8\./);
      await assertAccessible(page);
    });

    test(
      'markers are ranked, and one can be copied',
      async (page) => {
        const [short, long] = [randomBases(150, 9), randomBases(400, 10)];
        const strain =
          PLASMID.slice(0, 1000) + short + PLASMID.slice(1000, 3000) + long + PLASMID.slice(3000);
        await page.getByLabel('Find markers').check();
        await choose(page, 'sample', clone('one', strain));
        await ask(page, [], clone('two', reverseComplement(strain)));
        await sees(page, '#headline', '2 markers are in both samples and not in pTest');
        await sees(page, '#marker pre', new RegExp(long));
        await press(page, 'Marker 2');
        await press(page, 'Copy its letters');
        await sees(page, '#marker button', 'Copied');
        assert.match(
          await page.evaluate(() => navigator.clipboard.readText()),
          new RegExp(`^[ACGT]{0,23}${short}[ACGT]{0,23}$`),
        );
        await assertAccessible(page);
      },
      () => ({ permissions: ['clipboard-read', 'clipboard-write'] }),
    );

    test('each goal has an example that needs no file', async (page) => {
      for (const [goal, example, headline] of [
        ['What changed?', 'Four plasmid clones', '1 of 4 samples is identical to pTest'],
        ['How far apart', 'Six isolates', '6 samples are 0 to 21 substitutions apart'],
        [
          'Find markers',
          'Three strains',
          '3 markers are in all 3 samples and not in harmless strain',
        ],
      ]) {
        await page.getByRole('radio', { name: goal }).check();
        await press(page, example);
        await sees(page, '#headline', headline);
        await settled(page);
      }
    });

    test(
      'a reference without positions gives its words instead, and says so',
      async (page) => {
        await page.getByLabel('Bring my own').check();
        await page.getByLabel('Reference sequences').fill('abbab');
        await page.getByLabel('Sample sequences').fill('abaab');
        await press(page, 'Find what differs');
        await sees(page, '#headline', '1 region of this sample differs from your reference');
        await sees(page, '.instead', /these are the specific words/);
      },
      () => ({ refusals: [422] }),
    );
  },
);
