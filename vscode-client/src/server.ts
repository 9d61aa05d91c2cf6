/** Starts, restarts and stops the language server, and keeps what it says of each document. */

import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  State,
} from "vscode-languageclient/node";

import { withCodeLink } from "./codeLinks";
import { chooseLaunch, LAUNCH_SETTINGS } from "./launch";
import { mayHoldGrammar } from "./markdown";
import { FORMAT_BLOCKS, formatBlocks, MARKDOWN, serveMarkdown } from "./markdownFeatures";
import { LANGUAGE_IDS } from "./notations";
import { STATUS, type Status } from "./protocol";

export const RESTART = "grammar-ls.restart";
const GRAMMAR_DOCUMENTS = LANGUAGE_IDS.flatMap((language) =>
  ["file", "untitled"].map((scheme) => ({ language, scheme })),
);
const SECTION = "grammar-ls";

export class Server {
  readonly log = vscode.window.createOutputChannel("grammar-ls", { log: true });
  private readonly changed = new vscode.EventEmitter<void>();
  /** Fires when the server starts or stops, and when it reports on a document. */
  readonly onDidChange = this.changed.event;
  /** What runs the server, in words. Empty until that is chosen. */
  runtime = "";
  private readonly statuses = new Map<string, Status>();
  private current: LanguageClient | undefined;
  private turn = Promise.resolve();
  private restarts = 0;
  private isWanted = false;

  constructor(private readonly context: vscode.ExtensionContext) {
    const restart = () => (this.isWanted ? this.restart() : undefined);
    context.subscriptions.push(
      this.log,
      this.changed,
      vscode.commands.registerCommand(RESTART, () => this.restart()),
      vscode.commands.registerCommand(FORMAT_BLOCKS, () => formatBlocks(this.client)),
      vscode.workspace.onDidOpenTextDocument((document) => this.notice(document)),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.notice(document)),
      vscode.workspace.onDidGrantWorkspaceTrust(restart),
      vscode.workspace.onDidChangeConfiguration(async (change) => {
        if (LAUNCH_SETTINGS.some((name) => change.affectsConfiguration(name))) await restart();
        else if (change.affectsConfiguration(SECTION)) await this.sendSettings();
      }),
      vscode.workspace.onDidCloseTextDocument(({ uri }) => this.statuses.delete(uri.toString())),
    );
    for (const document of vscode.workspace.textDocuments) this.notice(document);
  }

  /** The first grammar starts the server. Markdown that loses its grammar loses its status. */
  private notice(document: vscode.TextDocument): void {
    if (!this.isWanted) {
      if (isGrammar(document)) void this.restart();
    } else if (this.statusOf(document) && !isGrammar(document)) {
      this.statuses.delete(document.uri.toString());
      this.changed.fire();
    }
  }

  /** The client while the server runs. Each restart makes a new one. */
  get client(): LanguageClient | undefined {
    return this.current?.isRunning() ? this.current : undefined;
  }

  get isDown(): boolean {
    const state = this.current?.state;
    return !this.restarts && state !== State.Running && state !== State.Starting;
  }

  statusOf(document: vscode.TextDocument): Status | undefined {
    return this.statuses.get(document.uri.toString());
  }

  /** The client once any start that is under way has ended. */
  async settledClient(): Promise<LanguageClient | undefined> {
    await this.turn;
    return this.client;
  }

  /** Restarts take turns, so that two servers never run at once. */
  restart(): Promise<void> {
    this.isWanted = true;
    this.restarts += 1;
    this.turn = this.turn.then(async () => {
      try {
        await this.stop();
        await this.start();
      } catch (error) {
        // The client has told the user already.
        this.log.error(String(error));
      }
      this.restarts -= 1;
      this.changed.fire();
    });
    return this.turn;
  }

  async stop(): Promise<void> {
    const client = this.current;
    this.current = undefined;
    // The client kills a server that does not stop in time, so a failure leaves nothing behind.
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  private async start(): Promise<void> {
    const { options, runtime } = await chooseLaunch(this.context, this.log);
    this.runtime = runtime;
    this.log.info(`Starting the server. Python: ${runtime}`);
    const client = new LanguageClient(SECTION, options, {
      documentSelector: GRAMMAR_DOCUMENTS,
      outputChannel: this.log,
      middleware: {
        handleDiagnostics: (uri, diagnostics, next) => next(uri, diagnostics.map(withCodeLink)),
      },
      // `workbench` lets the server offer code actions and lenses that open it.
      initializationOptions: () => ({ ...settings(), workbench: true }),
    });
    client.onNotification(STATUS, (status: Status) => {
      this.statuses.set(vscode.Uri.parse(status.uri).toString(), status);
      this.changed.fire();
    });
    client.onDidChangeState(() => {
      this.statuses.clear();
      this.changed.fire();
    });
    this.current = client;
    await client.start();
    serveMarkdown(client);
  }

  private async sendSettings(): Promise<void> {
    const client = await this.settledClient();
    const change = { settings: { [SECTION]: settings() } };
    await client?.sendNotification(DidChangeConfigurationNotification.type, change);
  }
}

function settings(): object {
  return vscode.workspace.getConfiguration().get(SECTION, {});
}

/** The document in the active editor, if the server analyses it. */
export function activeGrammar(): vscode.TextDocument | undefined {
  const document = vscode.window.activeTextEditor?.document;
  return document && isGrammar(document) ? document : undefined;
}

export function isGrammar(document: vscode.TextDocument): boolean {
  if (vscode.languages.match(MARKDOWN, document)) return mayHoldGrammar(document.getText());
  return vscode.languages.match(GRAMMAR_DOCUMENTS, document) > 0;
}
