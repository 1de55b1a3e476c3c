// Writes a report with the real program and opens it in Chromium.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { launchChromium, PATIENCE_MS } from '../support/browser.js';
import { Machine } from '../support/machine.js';

/**
 * Calls `act(page, complaints)`, and fails if the page has logged an error, broken its policy, opened a dialog or
 * asked for anything but itself. `view` holds Playwright's page options.
 */
export async function withReport(text, { file = 'grammar.g', input, view }, act) {
  const machine = new Machine();
  const browser = await launchChromium();
  try {
    const report = machine.path('report.html');
    const flags = input === undefined ? [] : ['--input', input];
    execFileSync(process.env.LEFTMOST, ['report', machine.write(file, text), '-o', report, ...flags]);

    const address = pathToFileURL(report).href;
    const page = await browser.newPage(view);
    page.setDefaultTimeout(PATIENCE_MS);
    const complaints = [];
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(String(error)));
    page.on('request', (request) => request.url() === address || complaints.push(`request for ${request.url()}`));
    page.on('dialog', (dialog) => {
      complaints.push(`dialog: ${dialog.message()}`);
      return dialog.dismiss();
    });
    await page.goto(address);
    await act(page, complaints);
    assert.deepEqual(complaints, []);
  } finally {
    await browser.close();
    machine.remove();
  }
}

/** Opens a tab, and returns its view. */
export async function openView(page, name) {
  await page.getByRole('tab', { name }).click();
  return page.getByRole('tabpanel', { name });
}
