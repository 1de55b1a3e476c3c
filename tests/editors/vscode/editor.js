// Opens VS Code, with the extension, in headless Chromium.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { chromium } from 'playwright-core';
import { checkout, Machine } from '../support/machine.js';
import { installExtension, startCodeServer } from './code-server.js';
import { User } from './user.js';

const PATIENCE_MS = 90_000;

function launchChromium() {
  return chromium.launch({
    executablePath: execFileSync('sh', ['-c', 'command -v chromium'], { encoding: 'utf8' }).trim(),
    args: [
      '--disable-gpu',
      '--disable-quic',
      '--no-first-run',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
    ],
  });
}

/**
 * Opens `text` as `file` in a workspace, and calls `act(user, machine)`. `server` is the folder, from the home
 * folder, that gets the server, or `bundled`. `view` holds Playwright's page options.
 */
export async function withVSCode(text, options, act) {
  const { file = 'grammar.g', server = 'bin', settings, workspaceSettings = {}, trusted = true, view } = options;
  const machine = new Machine();
  let backEnd, browser, page;
  try {
    const extension = installExtension(machine);
    if (server) machine.installServer(server === 'bundled' ? path.join(extension, 'server') : server);
    machine.write('grammars/.vscode/settings.json', JSON.stringify(workspaceSettings));
    const grammar = machine.write(path.join('grammars', file), text);

    backEnd = await startCodeServer(machine, { settings, trusted });
    browser = await launchChromium();
    page = await browser.newPage(view);
    page.setDefaultTimeout(PATIENCE_MS);
    const query = new URLSearchParams({
      folder: machine.path('grammars'),
      payload: JSON.stringify([['openFile', `vscode-remote://${backEnd.host}${grammar}`]]),
    });
    await page.goto(`http://${backEnd.host}/?${query}`);
    await act(new User(page), machine);
  } catch (error) {
    await keepPicture(page, machine);
    throw error;
  } finally {
    await browser?.close();
    await backEnd?.stop();
    machine.remove();
  }
}

async function keepPicture(page, machine) {
  const file = path.join(checkout, 'tests/editors/.cache/failures', `${path.basename(machine.home)}.png`);
  await page?.screenshot({ path: file }).then(
    () => console.error(`The window at the failure: ${file}`),
    (error) => console.error(`No picture of the failure: ${error.message}`),
  );
}
