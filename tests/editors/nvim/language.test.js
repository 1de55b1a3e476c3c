import assert from 'node:assert/strict';
import { suite, test } from 'node:test';
import { highlights, pieces } from '../support/highlights.js';
import { openNeovim } from './editor.js';

const kindOfGroup = {
  leftmostRule: 'rule',
  leftmostArrow: 'operator',
  leftmostBar: 'operator',
  leftmostEmpty: 'empty',
  leftmostString: 'string',
  leftmostRegex: 'string',
  leftmostDirective: 'directive',
  leftmostNumber: 'comment',
  leftmostComment: 'comment',
};

suite('Neovim and the notation', () => {
  test('highlighting', async (t) => {
    const lines = highlights.map(([line]) => line);
    const groups = await openNeovim(t, lines.join('\n'))('user.highlight_groups()');
    const kinds = groups.map((row) => row.map((group) => kindOfGroup[group]));
    assert.deepEqual(lines.map((line, row) => [line, pieces(line, kinds[row])]), highlights);
  });

  test('gcc comments a rule out', async (t) => {
    const lua = openNeovim(t, 'S -> a\n');
    await lua("vim.cmd.normal('gcc')");
    assert.equal(await lua('user.text()'), '// S -> a');
  });
});
