/** A small classic script that runs first, and so can say why the rest does not load. */

import { notify, showProgress } from "./page";
import { applyTheme } from "./theme";

function giveUp(reason: string): void {
  showProgress();
  notify("loading", reason, "Try again", () => location.reload());
}

applyTheme();
addEventListener("DOMContentLoaded", () => {
  if (location.protocol === "file:") {
    giveUp(
      "A browser cannot run the playground straight from the disk. In its folder, run " +
        "“python3 -m http.server”, and open the address that this prints.",
    );
  } else if (typeof WebAssembly !== "object" || !("fromBase64" in Uint8Array)) {
    giveUp("The playground needs a recent browser with WebAssembly. Please update yours.");
  } else {
    import(new URL("main.js", location.href).href).catch((error: unknown) => {
      console.error(error);
      giveUp("The editor could not be loaded. Check your connection.");
    });
  }
});
