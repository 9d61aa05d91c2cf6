/** Finds a Python for the server, and never one that an untrusted workspace names or holds. */

import { execFile } from "node:child_process";
import { readdir } from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { promisify } from "node:util";

const OLDEST_MINOR = 14;
export const OLDEST = `3.${OLDEST_MINOR}`;
const PROBE = "import json, sys; print(json.dumps([sys.executable, *sys.version_info[:2]]))";
const PROBE_TIMEOUT_MS = 60_000;
const UV_FIND = ["python", "find", "--no-project", "--no-config", "--system", `>=${OLDEST}`];

export interface Machine {
  platform: NodeJS.Platform;
  home: string;
  searchPath: string;
  /** The names in a folder; none if it cannot be read. */
  list(folder: string): Promise<string[]>;
  /** What the program prints. Rejects if it fails. */
  run(program: string, args: string[], searchPath: string): Promise<string>;
}

export interface Wishes {
  /** The `grammar-ls.python` setting. */
  setting: string;
  workspaceFolders: string[];
  trusted: boolean;
}

export interface Search {
  /** An absolute path, if a Python was found. */
  python?: string;
  /** Why the setting was passed over. */
  settingFault?: string;
  /** Why each other candidate was. */
  faults: string[];
}

/** Programs run in `folder`, because shims and uv read settings from the working folder. */
export function thisMachine(folder: string): Machine {
  return {
    platform: process.platform,
    home: os.homedir(),
    searchPath: process.env.PATH ?? "",
    list: (listed) => readdir(listed).catch(() => []),
    async run(program, args, searchPath) {
      const env = { ...process.env, PATH: searchPath };
      const options = { cwd: folder, env, timeout: PROBE_TIMEOUT_MS, windowsHide: true };
      return (await promisify(execFile)(program, args, options)).stdout;
    },
  };
}

export function findPython(wishes: Wishes, machine: Machine): Promise<Search> {
  return new Finder(wishes, machine).search();
}

class Unusable extends Error {}

/** Every program is run by its absolute path: Windows looks for a bare name in the current folder. */
class Finder {
  private readonly windows: boolean;
  private readonly paths: typeof path.posix;
  private readonly folders: string[];

  constructor(
    private readonly wishes: Wishes,
    private readonly machine: Machine,
  ) {
    this.windows = machine.platform === "win32";
    this.paths = this.windows ? path.win32 : path.posix;
    this.folders = this.searchFolders();
  }

  async search(): Promise<Search> {
    const search: Search = { faults: [] };
    const setting = this.wishes.setting.trim();
    if (setting) {
      try {
        return { ...search, python: await this.probe(await this.fromSetting(setting)) };
      } catch (error) {
        search.settingFault = (error as Unusable).message;
      }
    }
    for await (const attempt of this.attempts()) {
      try {
        return { ...search, python: await attempt() };
      } catch (error) {
        search.faults.push((error as Unusable).message);
      }
    }
    return search;
  }

  private async *attempts(): AsyncGenerator<() => Promise<string>> {
    for (const python of await this.programs(/^python(3(\.\d\d+)?)?$/)) {
      yield () => this.probe(python);
    }
    for (const launcher of this.windows ? await this.programs(/^py$/) : []) {
      yield () => this.probe(launcher, "-3");
    }
    for (const uv of await this.programs(/^uv$/)) {
      yield async () => this.probe((await this.run(uv, UV_FIND)).trim());
    }
  }

  private async fromSetting(setting: string): Promise<string> {
    const named = setting
      .replace(/^~(?=[\\/])/, () => this.machine.home)
      .replace(/^\$\{workspaceFolder\}/, ".");
    if (this.paths.isAbsolute(named)) return named;
    if (!/[\\/]/.test(named)) {
      const wanted = this.programName(named) ?? named;
      const [found] = await this.programs({ test: (name) => name === wanted });
      if (!found) throw new Unusable(`${named} is not on PATH`);
      return found;
    }
    const [folder] = this.wishes.workspaceFolders;
    if (!folder) throw new Unusable(`${setting} is a relative path, and no folder is open`);
    if (!this.wishes.trusted) {
      throw new Unusable(`${setting} is a relative path, and the workspace is not trusted`);
    }
    return this.paths.resolve(folder, named);
  }

  /** The interpreter behind a program, which may be a shim or a launcher. */
  private async probe(program: string, ...args: string[]): Promise<string> {
    const printed = await this.run(program, [...args, "-I", "-c", PROBE]);
    const answer = /^\[(".+"), (\d+), (\d+)\]\s*$/m.exec(printed);
    if (!answer?.[1]) throw new Unusable(`${program} is not Python`);
    const [major, minor] = [Number(answer[2]), Number(answer[3])];
    if (major === 3 && minor < OLDEST_MINOR) {
      throw new Unusable(`${program} is Python ${major}.${minor}, which is older than ${OLDEST}`);
    }
    return this.allowed(JSON.parse(answer[1]) as string);
  }

  private async run(program: string, args: string[]): Promise<string> {
    this.allowed(program);
    try {
      return await this.machine.run(program, args, this.folders.join(this.paths.delimiter));
    } catch (error) {
      const { code, stderr } = error as { code?: string | number | null; stderr?: string };
      if (code === "ENOENT") throw new Unusable(`${program} does not exist`);
      const cause = stderr?.trim().split(/\r?\n/)[0] || String(code ?? "no answer");
      throw new Unusable(`${program} did not run (${cause})`);
    }
  }

  private allowed(program: string): string {
    if (!this.paths.isAbsolute(program)) throw new Unusable(`${program} is not an absolute path`);
    if (this.isUntrusted(program)) {
      throw new Unusable(`${program} is inside the workspace, which is not trusted`);
    }
    return program;
  }

  private isUntrusted(file: string): boolean {
    const holds = (folder: string) => {
      const route = this.paths.relative(folder, file);
      return route.split(this.paths.sep)[0] !== ".." && !this.paths.isAbsolute(route);
    };
    return !this.wishes.trusted && this.wishes.workspaceFolders.some(holds);
  }

  /** PATH, then where installers put programs: an editor started from a menu has a short PATH. */
  private searchFolders(): string[] {
    const { platform, home, searchPath } = this.machine;
    const listed = searchPath.split(this.paths.delimiter).map((entry) => entry.replace(/"/g, ""));
    const usual = [".local", ".cargo"].map((folder) => this.paths.join(home, folder, "bin"));
    if (platform === "darwin") usual.push("/opt/homebrew/bin", "/usr/local/bin");
    // Apple's python3 is too old, and may be a stub that opens a dialog about developer tools.
    const isApples = (folder: string) => platform === "darwin" && folder === "/usr/bin";
    return [...new Set([...listed, ...usual])].filter(
      (folder) => this.paths.isAbsolute(folder) && !this.isUntrusted(folder) && !isApples(folder),
    );
  }

  /** The programs with such a name, folder by folder: the default, then the newest version. */
  private async programs(wanted: Pick<RegExp, "test">): Promise<string[]> {
    const rank = (file: string) => Number(/3\.(\d+)/.exec(file)?.[1] ?? 1000 + file.length);
    const inFolder = async (folder: string) =>
      (await this.machine.list(folder))
        .filter((file) => wanted.test(this.programName(file) ?? ""))
        .sort((one, other) => rank(other) - rank(one))
        .map((file) => this.paths.join(folder, file));
    return (await Promise.all(this.folders.map(inFolder))).flat();
  }

  private programName(file: string): string | undefined {
    return this.windows ? /^(.+)\.exe$/.exec(file.toLowerCase())?.[1] : file;
  }
}
