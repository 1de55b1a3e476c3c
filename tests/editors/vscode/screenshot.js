// Takes the picture for the manual, and saves it under the name given.
import { withVSCode } from './editor.js';

const grammar = `// An expression is a sum of terms.
E -> E + T | T
T -> T * F | F
F -> ( E ) | id | id [ E ]`;

const settings = {
  'breadcrumbs.enabled': false,
  'editor.fontFamily': 'DejaVu Sans Mono',
  'editor.fontSize': 15,
  'editor.hover.above': false,
  'editor.lightbulb.enabled': 'off',
  'editor.matchBrackets': 'never',
  'editor.minimap.enabled': false,
  'editor.occurrencesHighlight': 'off',
  'editor.overviewRulerBorder': false,
  'editor.padding.top': 10,
  'editor.renderLineHighlight': 'none',
  'editor.scrollbar.verticalScrollbarSize': 0,
  'workbench.colorTheme': 'Default Dark Modern',
};

const view = { viewport: { width: 960, height: 700 }, deviceScaleFactor: 2, colorScheme: 'dark' };

await withVSCode(grammar, { file: 'expressions.g', settings, view }, async (user) => {
  await user.problems(2, 1);
  await user.squiggle('warning');
  await user.moveTo(4, 8);
  const hover = await (await user.hover('FOLLOW')).boundingBox();
  const { x, y, width } = await user.page.locator('.part.editor').boundingBox();
  const clip = { x, y, width, height: hover.y + hover.height + 24 - y };
  await user.page.screenshot({ path: process.argv[2], clip, animations: 'disabled' });
});
