// Takes the pictures of the report for the manual, and saves them in the folder given.
import fs from 'node:fs';
import path from 'node:path';
import { checkout } from '../support/machine.js';
import { openView, withReport } from './reader.js';

function capture(image, file, { input, height, colorScheme }, arrange) {
  const text = fs.readFileSync(path.join(checkout, 'grammars', file), 'utf8');
  const view = { viewport: { width: 960, height }, deviceScaleFactor: 1.5, colorScheme };
  return withReport(text, { file, input, view }, async (page) => {
    await arrange(page);
    await page.screenshot({ path: path.join(process.argv[2], image), caret: 'initial' });
  });
}

await capture('search.png', 'equal-counts.g', { input: 'abab', height: 1130, colorScheme: 'light' }, (page) =>
  openView(page, 'Search'),
);

const movie = { input: 'id + id * id', height: 548, colorScheme: 'dark' };
await capture('stack.png', 'expressions-ll1.g', movie, async (page) => {
  await (await openView(page, 'Stack')).getByRole('slider').fill('10');
});
