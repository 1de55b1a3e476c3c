// Builds leftmost.vsix for this platform with the server inside: the one that LEFTMOST names, or else a release build.
// Arguments go to `vsce package`.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import process from 'node:process';

const extension = path.resolve(import.meta.dirname, '..');

function buildServer() {
  const command = ['build', '--release', '--locked', '--message-format=json-render-diagnostics'];
  const messages = execFileSync('cargo', command, {
    cwd: path.resolve(extension, '../..'),
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const lines = messages.split('\n').filter((line) => line.startsWith('{'));
  const built = lines.map((line) => JSON.parse(line));
  return built.find(({ target, executable }) => executable && target.name === 'leftmost').executable;
}

function platform() {
  const system = process.platform === 'linux' && fs.existsSync('/etc/alpine-release') ? 'alpine' : process.platform;
  return `${system}-${process.arch === 'arm' ? 'armhf' : process.arch}`;
}

const server = process.env.LEFTMOST || buildServer();
const folder = path.join(extension, 'server');
const vsce = path.join(extension, 'node_modules/@vscode/vsce/vsce');
const flags = ['--no-dependencies', '--allow-missing-repository', '--target', platform(), '--out', 'leftmost.vsix'];
try {
  fs.mkdirSync(folder, { recursive: true });
  fs.copyFileSync(server, path.join(folder, process.platform === 'win32' ? 'leftmost.exe' : 'leftmost'));
  execFileSync(process.execPath, [vsce, 'package', ...flags, ...process.argv.slice(2)], {
    cwd: extension,
    stdio: 'inherit',
  });
} finally {
  // Left here, it would slip into the next plain package and hide a newer server on PATH.
  fs.rmSync(folder, { recursive: true, force: true });
}
