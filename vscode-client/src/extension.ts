import type * as vscode from "vscode";

import { registerCodeLinks } from "./codeLinks";
import { registerComments } from "./comments";
import { registerConvert } from "./convert";
import { registerDimming } from "./dimming";
import { registerNewFromExample } from "./newFromExample";
import { Server } from "./server";
import { registerStatusItem } from "./statusItem";
import { registerWorkbench } from "./workbench";

let running: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const server = (running = new Server(context));
  registerStatusItem(context, server);
  registerDimming(context, server);
  registerCodeLinks(context);
  registerComments(context, server);
  registerConvert(context, server);
  registerNewFromExample(context);
  registerWorkbench(context, server);
}

export async function deactivate(): Promise<void> {
  await running?.stop();
}
