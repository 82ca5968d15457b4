// Paths are relative to the top of the tree, from where `make lint-js` runs.
import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['build/', '**/node_modules/'] },
  js.configs.recommended,
  {
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-implied-eval': 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  { files: ['server/web/**'], languageOptions: { globals: globals.browser } },
  { ignores: ['server/web/**'], languageOptions: { globals: globals.nodeBuiltin } },
  // These tests hand functions to the browser.
  { files: ['tests/web/**'], languageOptions: { globals: globals.browser } },
];
