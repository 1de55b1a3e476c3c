import * as vscode from 'vscode';
import { DidChangeConfigurationNotification, LanguageClient } from 'vscode-languageclient/node';
import { grammarDocuments } from './documents';
import { locateServer } from './locate';
import { reportMissingServer } from './missing';
import { analysisSettings, serverPath } from './settings';

/** The life of the server process. Steps run one after another, so two processes never overlap. */
export class Server {
  private client: LanguageClient | undefined;
  private steps: Promise<void> | undefined;

  constructor(
    private readonly extensionFolder: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** Only the first call acts, so a missing server is reported once and not for every file. */
  start(): void {
    if (!this.steps) {
      this.enqueue(() => this.launch());
    }
  }

  /** Does nothing before `start`. */
  restart(): void {
    if (this.steps) {
      this.enqueue(() => this.shutDown());
      this.enqueue(() => this.launch());
    }
  }

  sendSettings(): void {
    if (this.steps) {
      this.enqueue(async () => {
        const settings = { leftmost: analysisSettings() };
        await this.client?.sendNotification(DidChangeConfigurationNotification.type, { settings });
      });
    }
  }

  async stop(): Promise<void> {
    this.enqueue(() => this.shutDown());
    await this.steps;
  }

  private enqueue(step: () => Promise<void>): void {
    // The client shows its own failures to the user; the next step must still run.
    this.steps = (this.steps ?? Promise.resolve()).then(step).catch((error: unknown) => {
      this.log.error(String(error));
    });
  }

  private async launch(): Promise<void> {
    const configured = serverPath();
    const command = locateServer(configured, this.extensionFolder);
    if (command === undefined) {
      void reportMissingServer(configured, () => {
        this.restart();
      });
      return;
    }
    this.log.info(`Starting ${command}`);
    this.client = new LanguageClient(
      'leftmost',
      { command, args: ['lsp', '--stdio'] },
      { documentSelector: grammarDocuments, initializationOptions: analysisSettings, outputChannel: this.log },
    );
    await this.client.start();
  }

  private async shutDown(): Promise<void> {
    const client = this.client;
    this.client = undefined;
    await client?.dispose();
  }
}
