import js from '@eslint/js';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';

export default defineConfig(
  globalIgnores(['.cache']),
  js.configs.recommended,
  { ignores: ['page.js'], languageOptions: { globals: globals.nodeBuiltin } },
  // The report's script, which is linted from its own folder.
  {
    files: ['page.js'],
    languageOptions: { sourceType: 'script', globals: { ...globals.browser, acquireVsCodeApi: 'readonly' } },
  },
);
