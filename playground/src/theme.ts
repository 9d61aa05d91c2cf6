/** Light or dark: the system's choice, until the visitor makes another. */

import { byId } from "./page";

export type Theme = "light" | "dark";

const KEY = "grammar-ls.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
const systemTheme = (): Theme => (systemIsDark.matches ? "dark" : "light");

function keptTheme(): Theme {
  try {
    const kept = localStorage.getItem(KEY);
    return kept === "light" || kept === "dark" ? kept : systemTheme();
  } catch {
    return systemTheme();
  }
}

export function applyTheme(theme = keptTheme()): Theme {
  return (document.documentElement.dataset.theme = theme);
}

/** Calls `listener` now, and at each change. */
export function watchTheme(listener: (theme: Theme) => void): void {
  const button = byId("theme");
  const change = (wanted?: Theme) => {
    const theme = applyTheme(wanted);
    button.ariaPressed = String(theme === "dark");
    listener(theme);
  };
  button.onclick = () => {
    const theme = button.ariaPressed === "true" ? "light" : "dark";
    change(theme);
    try {
      if (theme === systemTheme()) localStorage.removeItem(KEY);
      else localStorage.setItem(KEY, theme);
    } catch {
      // With no storage, the choice lasts until the page is closed.
    }
  };
  systemIsDark.onchange = () => change();
  change();
}
