/** Chooses what runs the server: the machine's Python, or else the Pyodide in the extension. */

import * as vscode from "vscode";
import { type ServerOptions, TransportKind } from "vscode-languageclient/node";

import { ENTRIES } from "../runtime/files";
import { findPython, thisMachine } from "./python";
import { PYODIDE_AS_ASKED, PYODIDE_FOR_WANT_OF_PYTHON, withoutLinks } from "./wording";

const PYTHON_SETTING = "grammar-ls.python";
const RUNTIME_SETTING = "grammar-ls.runtime";
/** A change of one of these needs a new server. */
export const LAUNCH_SETTINGS = [PYTHON_SETTING, RUNTIME_SETTING];

export interface Launch {
  options: ServerOptions;
  /** What runs the server, in words. */
  runtime: string;
}

export async function chooseLaunch(
  context: vscode.ExtensionContext,
  log: vscode.LogOutputChannel,
): Promise<Launch> {
  const settings = vscode.workspace.getConfiguration();
  if (settings.get(RUNTIME_SETTING) === "pyodide") return underPyodide(context, PYODIDE_AS_ASKED);
  const setting = settings.get(PYTHON_SETTING);
  const { python, settingFault, faults } = await findPython(
    {
      setting: typeof setting === "string" ? setting : "",
      workspaceFolders: (vscode.workspace.workspaceFolders ?? []).map(({ uri }) => uri.fsPath),
      trusted: vscode.workspace.isTrusted,
    },
    thisMachine(context.extensionPath),
  );
  for (const fault of faults) log.info(fault);
  if (settingFault) void warnOfSetting(settingFault, python ?? "the built-in Python");
  return python ? native(context, python) : underPyodide(context, PYODIDE_FOR_WANT_OF_PYTHON);
}

function native(context: vscode.ExtensionContext, python: string): Launch {
  // -I and the working folder keep the workspace off the import path.
  const args = ["-I", context.asAbsolutePath("launcher.py")];
  const options = { cwd: context.extensionPath };
  return { options: { command: python, args, options }, runtime: python };
}

/**
 * The client forks a `module` with the editor's own program. On the desktop that is Electron, which
 * it tells to act as Node. So no Node need be installed.
 */
function underPyodide(context: vscode.ExtensionContext, runtime: string): Launch {
  const module = context.asAbsolutePath(`dist/runtime/${ENTRIES.node}`);
  const options = { cwd: context.extensionPath };
  return { options: { module, transport: TransportKind.stdio, options }, runtime };
}

async function warnOfSetting(fault: string, instead: string): Promise<void> {
  const message = `Cannot use the setting ${PYTHON_SETTING}: ${fault}. Using ${instead} instead.`;
  if (await vscode.window.showWarningMessage(withoutLinks(message), "Open Setting")) {
    await vscode.commands.executeCommand("workbench.action.openSettings", PYTHON_SETTING);
  }
}
