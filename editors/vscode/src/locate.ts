import { accessSync, constants, statSync } from 'node:fs';
import { homedir } from 'node:os';
import * as path from 'node:path';

/** The server program. A `configured` one is never silently replaced by another. */
export function locateServer(configured: string, extensionFolder: string): string | undefined {
  return (
    candidates(configured, extensionFolder)
      // A relative path would let whichever folder is open supply the program.
      .filter((file) => path.isAbsolute(file))
      .map((file) => (process.platform === 'win32' && !path.extname(file) ? `${file}.exe` : file))
      .find(isProgram)
  );
}

function candidates(configured: string, extensionFolder: string): string[] {
  const searchPath = (process.env.PATH ?? '').split(path.delimiter);
  if (configured === '') {
    const folders = [path.join(extensionFolder, 'server'), ...searchPath, path.join(homedir(), '.cargo', 'bin')];
    return folders.map((folder) => path.join(folder, 'leftmost'));
  }
  if (path.basename(configured) === configured) {
    return searchPath.map((folder) => path.join(folder, configured));
  }
  return [/^~[/\\]/.test(configured) ? path.join(homedir(), configured.slice(2)) : configured];
}

function isProgram(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
