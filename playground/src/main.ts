/** Puts the playground together. */

import { catalog } from "./catalog";
import { type Palette, registerLanguages, setTheme } from "./colours";
import { Editor } from "./editor";
import { registerFeatures } from "./features";
import { Fixes } from "./fixes";
import { registerGallery } from "./gallery";
import { byId } from "./page";
import { registerPanes, showPane } from "./panes";
import { registerProblems } from "./problems";
import { Server } from "./server";
import { Session } from "./session";
import { registerStatus } from "./status";
import { watchTheme } from "./theme";
import { registerToolbar } from "./toolbar";
import { Workbench } from "./workbench";

function pagePalette(): Palette {
  const style = getComputedStyle(document.body);
  const colour = (name: string) => style.getPropertyValue(`--${name}`);
  return { paper: colour("paper"), ink: colour("ink"), accent: colour("accent") };
}

registerLanguages();
const editor = new Editor();
const server = new Server(editor);
const workbench = new Workbench(editor, server);
const session = new Session(editor);

registerFeatures(server);
registerProblems(editor, server, new Fixes(editor, server));
registerStatus(editor, server, () => workbench.show({ view: "reading" }));
registerToolbar(editor, server, session);
registerGallery(editor, session);
registerPanes();
watchTheme((theme) => {
  setTheme(theme, pagePalette());
  workbench.setTheme(theme, pagePalette());
});
editor.onDidOpen(() => showPane("grammar"));

await session.followAddress();
byId("version").textContent = `Version ${catalog.version} ·`;
for (const control of document.querySelectorAll("header :disabled, .bar > :disabled")) {
  control.removeAttribute("disabled");
}
