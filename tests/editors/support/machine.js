// A user's machine in a temporary folder, so that a test decides where the server is installed.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

export const checkout = path.resolve(import.meta.dirname, '../../..');

export class Machine {
  home = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'leftmost-')));

  /** `~/bin` is on this PATH, and no server that the developer has installed is. */
  get env() {
    const inherited = process.env.PATH.split(path.delimiter).filter(
      (folder) => !fs.existsSync(path.join(folder, 'leftmost')),
    );
    return { HOME: this.home, LANG: 'C.UTF-8', PATH: [this.path('bin'), ...inherited].join(path.delimiter) };
  }

  path(name) {
    return path.resolve(this.home, name);
  }

  write(name, text) {
    const file = this.#prepare(name);
    fs.writeFileSync(file, text);
    return file;
  }

  link(name, target) {
    const file = this.#prepare(name);
    fs.symlinkSync(target, file);
    return file;
  }

  installServer(folder) {
    return this.link(path.join(folder, 'leftmost'), process.env.LEFTMOST);
  }

  remove() {
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 10 });
  }

  #prepare(name) {
    const file = this.path(name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    return file;
  }
}
