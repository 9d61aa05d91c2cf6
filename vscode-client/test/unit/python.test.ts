import assert from "node:assert/strict";
import path from "node:path";
import { test } from "node:test";

import { findPython, thisMachine, type Wishes } from "../../src/python";

/** A Python's minor version, or what any other program prints. */
type Programs = Record<string, number | string>;

async function search(
  platform: NodeJS.Platform,
  searchPath: string,
  programs: Programs,
  wishes: Partial<Wishes> = {},
) {
  const windows = platform === "win32";
  const paths = windows ? path.win32 : path.posix;
  const runs: { program: string; args: string[]; searchPath: string }[] = [];
  const found = await findPython(
    { setting: "", workspaceFolders: [windows ? "C:\\work" : "/work"], trusted: true, ...wishes },
    {
      platform,
      searchPath,
      home: windows ? "C:\\Users\\me" : "/home/me",
      list: (folder) =>
        Promise.resolve(
          Object.keys(programs)
            .filter((program) => paths.dirname(program) === folder)
            .map((program) => paths.basename(program)),
        ),
      run(program, args, searchPath) {
        runs.push({ program, args, searchPath });
        const answer = programs[program];
        if (answer === undefined) {
          return Promise.reject(Object.assign(new Error(), { code: "ENOENT" }));
        }
        return Promise.resolve(typeof answer === "string" ? answer : printed(program, answer));
      },
    },
  );
  return { ...found, runs, ran: runs.map(({ program }) => program) };
}

function printed(executable: string, minor: number): string {
  return `[${JSON.stringify(executable)}, 3, ${minor}]\r\n`;
}

test("the setting comes before PATH, and PATH before uv", async () => {
  const programs = { "/opt/py": 15, "/bin/python3": 14, "/bin/uv": "/uv/python\n" };
  assert.deepEqual((await search("linux", "/bin", programs, { setting: "/opt/py" })).ran, [
    "/opt/py",
  ]);
  assert.deepEqual((await search("linux", "/bin", programs)).ran, ["/bin/python3"]);
});

test("a default that is too old gives way to the newest version beside it", async () => {
  const programs = {
    "/bin/python3.14": 14,
    "/bin/python3.17": 17,
    "/bin/python3.17-config": "usage",
    "/bin/python3": 10,
  };
  const { python, faults } = await search("linux", "/bin", programs);
  assert.equal(python, "/bin/python3.17");
  assert.deepEqual(faults, ["/bin/python3 is Python 3.10, which is older than 3.14"]);
});

test("uv is found off PATH, and reads no project", async () => {
  const programs = { "/home/me/.local/bin/uv": "/uv/python3.16\n", "/uv/python3.16": 16 };
  const { python, runs } = await search("linux", "/bin", programs);
  assert.equal(python, "/uv/python3.16");
  assert.deepEqual(runs[0]?.args.slice(2, -1), ["--no-project", "--no-config", "--system"]);
});

test("macOS tries Homebrew, and never Apple's stub", async () => {
  const programs = { "/usr/bin/python3": 9, "/opt/homebrew/bin/python3": 12 };
  const { ran } = await search("darwin", "/usr/bin:/bin", programs);
  assert.deepEqual(ran, ["/opt/homebrew/bin/python3"]);
});

test("Windows passes over the Store's stub and scripts, and asks the py launcher", async () => {
  const { python, runs } = await search("win32", 'C:\\Apps;"C:\\Win dows"', {
    "C:\\Apps\\python.exe": "",
    "C:\\Apps\\python3.bat": 15,
    "C:\\Win dows\\PY.EXE": printed("C:\\Python315\\python.exe", 15),
  });
  assert.equal(python, "C:\\Python315\\python.exe");
  assert.deepEqual(runs.at(-1)?.args.slice(0, 2), ["-3", "-I"]);
});

for (const [setting, expected] of [
  ["~/env/python", "/home/me/env/python"],
  [".venv/bin/python", "/work/.venv/bin/python"],
  ["${workspaceFolder}/.venv/bin/python", "/work/.venv/bin/python"],
  [" pypy ", "/bin/pypy"],
] as const) {
  test(`the setting "${setting}" means ${expected}`, async () => {
    const { python } = await search("linux", "/bin", { [expected]: 15 }, { setting });
    assert.equal(python, expected);
  });
}

for (const [setting, fault] of [
  ["/gone", "/gone does not exist"],
  ["/bin/ls", "/bin/ls is not Python"],
  ["snake", "snake is not on PATH"],
  ["env/python", "env/python is a relative path, and no folder is open"],
] as const) {
  test(`a bad setting is explained and passed over: ${fault}`, async () => {
    const programs = { "/bin/ls": "files", "/bin/python": 15 };
    const found = await search("linux", "/bin", programs, { setting, workspaceFolders: [] });
    assert.deepEqual([found.settingFault, found.python], [fault, "/bin/python"]);
  });
}

for (const setting of ["", "python3", "./python3", "${workspaceFolder}/python3", "/work/python3"]) {
  test(`nothing in an untrusted workspace runs, with the setting "${setting}"`, async () => {
    const programs = { "/work/python3": 15, python3: 15, "/work/..x/uv": "", "/works/python3": 15 };
    const wishes = { setting, trusted: false };
    const { runs, ran } = await search("linux", ":.:/work:/work/..x:/works", programs, wishes);
    assert.deepEqual(ran, ["/works/python3"]);
    assert.match(runs[0]?.searchPath ?? "", /^\/works:/);
  });
}

test("Windows never runs a program from the current folder or an untrusted workspace", async () => {
  const programs = { "python.exe": 15, "c:\\WORK\\python.exe": 15, "D:\\py\\python.exe": 15 };
  const wishes = { setting: "python.exe", trusted: false };
  const { ran } = await search("win32", ".;;c:\\WORK;D:\\py", programs, wishes);
  assert.deepEqual(ran, ["D:\\py\\python.exe"]);
});

test("a shim or uv that points into an untrusted workspace is not followed", async () => {
  const programs = {
    "/bin/python3": printed("/work/python", 15),
    "/bin/uv": "/work/python\n",
    "/work/python": 15,
  };
  const { python, ran } = await search("linux", "/bin", programs, { trusted: false });
  assert.deepEqual([python, ran], [undefined, ["/bin/python3", "/bin/uv"]]);
});

test("a real program that is not Python is passed over for a real Python", async () => {
  const wishes = { setting: process.execPath, workspaceFolders: [], trusted: true };
  const { python, settingFault } = await findPython(wishes, thisMachine(__dirname));
  assert.match(settingFault ?? "", /did not run \(.*-I/);
  assert.match(path.basename(python ?? ""), /^python/i);
});
