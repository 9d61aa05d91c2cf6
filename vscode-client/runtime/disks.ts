/** Shows Python the machine's files, at the paths that it makes of their URIs. */

import { realpathSync, statSync } from "node:fs";

import type { PyodideAPI } from "pyodide";

interface Folder {
  mode: number;
  node_ops: { lookup(parent: Folder, name: string): Folder };
}

/** The part of Emscripten's file system that is used here. */
interface Files {
  root: Folder;
  filesystems: {
    NODEFS: object;
    MEMFS: { createNode(parent: Folder, name: string, mode: number, device: number): Folder };
  };
  mount(type: object, options: { root: string }, at: string): void;
  rmdir(path: string): void;
}

/**
 * The machine's folder for Python's `/a` or `/a/b`. Windows has `/c:` and `/server/share`, and so
 * none for `/server` alone.
 */
function machineFolder(names: string[], platform: NodeJS.Platform): string | undefined {
  if (platform !== "win32") return `/${names.join("/")}`;
  const [first = "", share] = names;
  if (/^[a-z]:$/i.test(first)) return `${first}\\`;
  return share && `\\\\${first}\\${share}\\`;
}

/** A folder is mounted when it is first asked for, so a drive may be plugged in later. */
export function mountDisks(pyodide: PyodideAPI): void {
  const files = pyodide.FS as unknown as Files;
  const { MEMFS, NODEFS } = files.filesystems;
  const inMemory = files.root.node_ops;

  function mountOnDemand(folder: Folder, above: string[]): void {
    const lookup = (parent: Folder, name: string) => {
      const names = [...above, name];
      const wanted = machineFolder(names, process.platform);
      const root = wanted && realFolder(wanted);
      if (wanted && !root) return inMemory.lookup(parent, name);
      const found = MEMFS.createNode(parent, name, parent.mode, 0);
      if (root) files.mount(NODEFS, { root }, `/${names.join("/")}`);
      else mountOnDemand(found, names);
      return found;
    };
    folder.node_ops = { ...inMemory, lookup };
  }

  // Pyodide's own empty folders would hide the machine's.
  for (const folder of ["/home/web_user", "/home", "/tmp"]) files.rmdir(folder);
  mountOnDemand(files.root, []);
}

function realFolder(folder: string): string | undefined {
  try {
    return statSync(folder).isDirectory() ? realpathSync(folder) : undefined;
  } catch {
    return undefined;
  }
}
