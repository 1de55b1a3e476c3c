// Runs VS Code's back end on a test machine, with the packaged extension installed.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { checkout } from '../support/machine.js';

const entry = path.join(checkout, 'tests/editors/code-server/node_modules/code-server/out/node/entry.js');

const quietSettings = {
  'extensions.autoCheckUpdates': false,
  'files.autoSave': 'off',
  'git.enabled': false,
  'json.schemaDownload.enable': false,
  'security.workspace.trust.startupPrompt': 'never',
  'workbench.editor.enablePreview': false,
  'workbench.enableExperiments': false,
  'workbench.startupEditor': 'none',
};

function command(machine) {
  return [entry, '--user-data-dir', machine.path('data'), '--extensions-dir', machine.path('extensions')];
}

function environment(machine) {
  return { ...machine.env, EXTENSIONS_GALLERY: '{}' };
}

export function installExtension(machine, { bundled }) {
  const vsix = path.join(checkout, bundled ? 'tests/editors/.cache/bundled.vsix' : 'editors/vscode/leftmost.vsix');
  execFileSync(process.execPath, [...command(machine), '--install-extension', vsix], { env: environment(machine) });
}

/** Resolves to the server's `host` and a `stop` function. */
export async function startCodeServer(machine, { settings, trusted }) {
  machine.write('data/User/settings.json', JSON.stringify({ ...quietSettings, ...settings }));
  // Extensions get their PATH from a login shell, and Debian's /etc/profile resets it.
  machine.write('.profile', `PATH='${machine.env.PATH}'\n`);
  const flags = [
    '--bind-addr=127.0.0.1:0',
    '--auth=none',
    '--disable-telemetry',
    '--disable-update-check',
    '--disable-getting-started-override',
    '--disable-proxy',
    ...(trusted ? ['--disable-workspace-trust'] : []),
  ];
  // A process group of its own, so that one signal ends the extension host and the language server too.
  const child = spawn(process.execPath, [...command(machine), ...flags], {
    env: environment(machine),
    detached: true,
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  const kill = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, 'SIGKILL');
  };
  process.once('exit', kill);

  const host = await new Promise((resolve, reject) => {
    let output = '';
    const read = (chunk) => {
      output += chunk;
      const address = /listening on http:\/\/(127\.0\.0\.1:\d+)\//.exec(output);
      if (address) resolve(address[1]);
    };
    child.stdout.on('data', read);
    child.stderr.on('data', read);
    exited.then(() => reject(new Error(`code-server exited:\n${output}`)), reject);
  });
  const stop = async () => {
    process.off('exit', kill);
    kill();
    await exited;
  };
  return { host, stop };
}
