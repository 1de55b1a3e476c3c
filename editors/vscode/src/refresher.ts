import * as vscode from 'vscode';

const PAUSE_MS = 120;

/** Runs a job soon after the last of a burst of changes, and cancels the run before it. */
export class Refresher implements vscode.Disposable {
  private timer: NodeJS.Timeout | undefined;
  private running: vscode.CancellationTokenSource | undefined;

  constructor(
    private readonly job: (token: vscode.CancellationToken) => Promise<void>,
    private readonly onFailure: (error: unknown) => void,
  ) {}

  schedule(): void {
    this.dispose();
    this.timer = setTimeout(() => {
      this.running = new vscode.CancellationTokenSource();
      const { token } = this.running;
      this.job(token).catch((error: unknown) => {
        if (!token.isCancellationRequested) this.onFailure(error);
      });
    }, PAUSE_MS);
  }

  dispose(): void {
    clearTimeout(this.timer);
    this.running?.cancel();
    this.running = undefined;
  }
}
