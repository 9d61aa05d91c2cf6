/** Loaded before the server in tests: it counts the workers, and ends the newest when asked. */

import process from "node:process";

// Elsewhere, `c:\` is only a name, so a test can make a folder that stands for that drive.
if (process.env.PLATFORM)
  Object.defineProperty(process, "platform", { value: process.env.PLATFORM });

const workers = [];
process.on("worker", (worker) => workers.push(worker));
process.on("message", async (order) => {
  if (order === "end the worker") await workers.at(-1).terminate();
  process.send(workers.length);
});
