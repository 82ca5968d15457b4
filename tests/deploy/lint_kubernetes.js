// Checks a manifest with no cluster. Each object is compiled as a literal of its Kubernetes type,
// which finds misspelt fields as well as missing ones and wrong values.
import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import ts from 'typescript';
import { parseAllDocuments } from 'yaml';

/**
 * @param {import('yaml').Document} document
 * @returns {string}
 */
function asTypeScript(document) {
  if (document.errors.length > 0) throw document.errors[0];
  const object = document.toJS();
  const type = `import('kubernetes-models/${object.apiVersion}').I${object.kind}`;
  return `(${JSON.stringify(object, null, 2)}) satisfies ${type};\n`;
}

const manifest = process.argv[2];
const documents = parseAllDocuments(readFileSync(manifest, 'utf8'));
const source = fileURLToPath(new URL('node_modules/manifest.mts', import.meta.url));
writeFileSync(source, documents.map(asTypeScript).join(''));

const options = { strict: true, skipLibCheck: true, module: ts.ModuleKind.NodeNext, types: [] };
const faults = ts.getPreEmitDiagnostics(ts.createProgram([source], options));
for (const fault of faults) {
  console.error(`${manifest}: ${ts.flattenDiagnosticMessageText(fault.messageText, '\n')}`);
}
console.log(`${manifest}: ${documents.length} objects, ${faults.length} faults`);
process.exitCode = faults.length > 0 ? 1 : 0;
