import * as vscode from 'vscode';
import { serverPathSetting } from './settings';

const install = 'Run "cargo install --locked --path ." in the leftmost checkout to install it.';

/** Says how to get a server, and calls `retry` if the user asks for another look. */
export async function reportMissingServer(configured: string, retry: () => void): Promise<void> {
  const cause =
    configured === ''
      ? 'The leftmost server is not on PATH or in ~/.cargo/bin.'
      : `Cannot run "${configured}". Set ${serverPathSetting} to the server's full path, or clear it.`;
  const choice = await vscode.window.showErrorMessage(`${cause} ${install}`, 'Try Again', 'Open Settings');
  if (choice === 'Try Again') {
    retry();
  } else if (choice === 'Open Settings') {
    await vscode.commands.executeCommand('workbench.action.openSettings', serverPathSetting);
  }
}
