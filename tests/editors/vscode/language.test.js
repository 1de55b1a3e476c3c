import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { suite, test } from 'node:test';
import oniguruma from 'vscode-oniguruma';
import textmate from 'vscode-textmate';
import { highlights, pieces } from '../support/highlights.js';
import { checkout } from '../support/machine.js';

const kindOfScope = [
  ['entity.name.', 'rule'],
  ['keyword.control.directive.', 'directive'],
  ['keyword.control.', 'operator'],
  ['constant.language.', 'empty'],
  ['string.', 'string'],
  ['comment.', 'comment'],
];

/** The extension's grammar, in the engine that VS Code runs it with. */
async function loadGrammar() {
  await oniguruma.loadWASM(fs.readFileSync(new URL(import.meta.resolve('vscode-oniguruma/release/onig.wasm'))));
  const file = path.join(checkout, 'editors/vscode/syntaxes/leftmost.tmLanguage.json');
  const registry = new textmate.Registry({ onigLib: Promise.resolve(oniguruma) });
  return registry.addGrammar(textmate.parseRawGrammar(fs.readFileSync(file, 'utf8'), file));
}

suite('VS Code and the notation', () => {
  test('highlighting', async () => {
    const grammar = await loadGrammar();
    let state = textmate.INITIAL;
    const found = highlights.map(([line]) => {
      const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
      state = ruleStack;
      const kinds = new Array(line.length);
      for (const { scopes, startIndex, endIndex } of tokens) {
        kinds.fill(kindOfScope.find(([prefix]) => scopes.at(-1).startsWith(prefix))?.[1], startIndex, endIndex);
      }
      return [line, pieces(line, kinds)];
    });
    assert.deepEqual(found, highlights);
  });
});
