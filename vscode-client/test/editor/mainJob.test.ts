import assert from "node:assert/strict";
import { test } from "node:test";

import { until } from "./editor";
import { useEditor } from "./harness";

const editor = useEditor();

const LEFT_RECURSIVE = "E -> E + T | T\nT -> id | ( E )";
const LEFT_RECURSIVE_STATUS = "Textbook · LL(1): left recursion · LALR(1): no conflicts";
const NO_CONFLICTS = "Textbook · LL(1): no conflicts · LALR(1): no conflicts";

function squigglesGo(): Promise<void> {
  return until(async () => assert.equal(await editor().squiggles("warning").count(), 0));
}

async function openLeftRecursive(name: string): Promise<void> {
  await editor().open(name, LEFT_RECURSIVE);
  await editor().squiggles("warning").first().waitFor();
}

test("see left recursion, read the sets, apply the quick fix, and undo it", async () => {
  await openLeftRecursive("sum.bnf");
  await editor().waitForStatus(LEFT_RECURSIVE_STATUS);

  await editor().goTo(1, 6);
  const hover = await editor().hover(/FOLLOW/);
  assert.match(hover, /left.recurs/i);
  assert.deepEqual(setIn(hover, "FIRST"), ["(", "id"]);
  assert.deepEqual(setIn(hover, "FOLLOW"), ["$", ")", "+"]);

  await editor().quickFix(/Eliminate left recursion/);
  await editor().waitForText("E -> T E'\nE' -> + T E' | ε\nT -> id | ( E )");
  await editor().waitForStatus(NO_CONFLICTS);
  await squigglesGo();

  await editor().page.keyboard.press("ControlOrMeta+z");
  await editor().waitForText(LEFT_RECURSIVE);
  await editor().squiggles("warning").first().waitFor();
});

const OPTIONAL_PREFIX = `%token STATIC NAME
%%
line
  : storage NAME NAME { declare($3, $1); }
  | NAME '=' NAME { assign($1, $3); }
  ;
storage
  : STATIC { $$ = 1; }
  | %empty { $$ = 0; }
  ;`;

test("repair a conflict in a yacc file, and see its actions come along", async () => {
  await editor().open("prefix.y", OPTIONAL_PREFIX);
  await editor().squiggles("warning").first().waitFor();

  await editor().goTo(9, 7);
  await editor().quickFix(/Inline `storage` in `line` \(LALR\(1\) conflicts 1 → 0/);
  await editor().waitForText(/: STATIC NAME NAME \{ declare\(\$3, 1\); \}/);
  await editor().waitForText(/\| NAME NAME \{ declare\(\$2, 0\); \}/);
  assert.doesNotMatch(await editor().text(), /storage/);
  await squigglesGo();
});

test("settings apply without a restart", async () => {
  await openLeftRecursive("settings.bnf");
  const servers = editor().serverProcesses();
  await editor().configure({ "grammar-ls.targets": ["lalr1"] });
  await until(async () => {
    assert.match(await editor().statusTooltip(), /LL\(1\): no\n[^]*LALR\(1\): yes \(target\)/);
  });
  await squigglesGo();

  await editor().configure({ "grammar-ls.endMarker": "#" });
  await editor().squiggles("warning").first().waitFor();
  await editor().goTo(1, 1);
  assert.deepEqual(setIn(await editor().hover(/FOLLOW.*#/), "FOLLOW"), ["#", ")", "+"]);

  await editor().configure({ "grammar-ls.inlayHints.first": true });
  await editor().waitForText(/FIRST/);
  await editor().configure({});
  await editor().waitForText(LEFT_RECURSIVE);
  assert.deepEqual(editor().serverProcesses(), servers);
});

test("the restart command replaces the server", async () => {
  await openLeftRecursive("restart.bnf");
  const [before] = editor().serverProcesses();
  await editor().run("Grammar: Restart Language Server");
  await until(() => {
    const servers = editor().serverProcesses();
    assert.equal(servers.length, 1);
    assert.notEqual(servers[0], before);
  });
  await editor().waitForStatus(LEFT_RECURSIVE_STATUS);
  await editor().squiggles("warning").first().waitFor();
});

test("a server that dies comes back", async () => {
  await openLeftRecursive("crash.bnf");
  const [server] = editor().serverProcesses();
  assert.ok(server);
  process.kill(server, "SIGKILL");
  await editor().open("afterCrash.bnf", "S -> a");
  await editor().waitForStatus(NO_CONFLICTS);
});

test("an untitled document is analysed as it is typed", async () => {
  await editor().run("File: New Untitled Text File");
  await editor().statusItem.waitFor({ state: "hidden" });
  await editor().run("Change Language Mode");
  await editor().pick("BNF");
  await editor().type("S -> a");
  await editor().waitForStatus(NO_CONFLICTS);
  await editor().type(" | S S");
  await editor().waitForStatus("Textbook · LL(1): left recursion · LALR(1): 1 conflict");
});

/** The sorted members on the hover's line for that set. */
function setIn(hover: string, name: string): string[] {
  const line = new RegExp(`^${name}\\S*(.*)`, "m").exec(hover)?.[1] ?? "";
  return line
    .split(/[\s,{}=]+/)
    .filter(Boolean)
    .sort();
}
