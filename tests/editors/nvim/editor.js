// Starts Neovim with the plugin and nothing else.
import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { checkout, Machine } from '../support/machine.js';

const nvim = path.join(checkout, 'tests/editors/.cache/neovim/bin/nvim');

/**
 * Opens `text` as `file` for the length of test `t`. `server` is the folder, from the home folder, that gets the
 * server, and `init` is the user's init.lua. Returns a function that evaluates Lua there, with user.lua as `user`.
 */
export function openNeovim(t, text, { file = 'grammar.g', server = 'bin', init = '' } = {}) {
  const machine = new Machine();
  if (server) machine.installServer(server);
  machine.write('.config/nvim/init.lua', init);
  machine.link('.local/share/nvim/site/pack/tests/start/leftmost', path.join(checkout, 'editors/nvim'));

  const driver = path.join(import.meta.dirname, 'driver.lua');
  const child = spawn(nvim, ['--clean', '-l', driver, '-n', machine.write(file, text)], {
    cwd: machine.home,
    env: machine.env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(child, 'close');
  t.after(async () => {
    child.stdin.end();
    await closed;
    machine.remove();
  });

  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return async (expression) => {
    child.stdin.write(`${expression}\n`);
    const line = await answers.next();
    assert(!line.done, 'Neovim exited');
    const { ok, value } = JSON.parse(line.value);
    assert(ok, value);
    return value;
  };
}
