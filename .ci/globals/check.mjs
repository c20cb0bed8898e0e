// @ts-check
// Compiles each model of cases.mzn with fdtui's solver library, by the MiniZinc that npm's package holds as
// WebAssembly, and has fdtui count the solutions of the result.
//
// usage: node check.mjs FDTUI PACKAGE_FOLDER [PATTERN]
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";

/** @typedef {{ name: string, wanted: string, model: string }} Case */
/** @typedef {Record<string, string>} Files */
/** @typedef {{ type: string, code?: number, stdout?: string, files?: Files, outputFiles?: Files }} Reply */
/** @typedef {(request: object) => Promise<Reply[]>} Compiler */

const [fdtui, packageFolder, pattern = ""] = process.argv.slice(2);

/** The compiler keeps some memory after each run, so it is started afresh after this many. */
const runsPerCompiler = 10;

/**
 * Under Node the package only calls a native minizinc, so this plays the browser for its web worker.
 * @returns {Promise<Compiler>}
 */
async function startCompiler() {
  const dist = path.resolve(packageFolder, "dist");
  /** @type {Reply[]} */
  const replies = [];
  /** @type {(event: { data: object }) => Promise<void>} */
  let listener;
  const worker = fs.readFileSync(path.join(dist, "minizinc-worker.js"), "utf8");
  new Function("require", "__dirname", "addEventListener", "postMessage", worker)(
    createRequire(import.meta.url),
    dist,
    (/** @type {string} */ _, /** @type {typeof listener} */ added) => (listener = added),
    (/** @type {Reply} */ reply) => replies.push(reply),
  );
  /** @type {Compiler} */
  const ask = async (data) => {
    await listener({ data });
    return replies.splice(0);
  };
  await ask({ wasmURL: path.join(dist, "minizinc.wasm"), dataURL: path.join(dist, "minizinc.data") });
  return ask;
}

/** @returns {Case[]} */
function readCases() {
  const text = fs.readFileSync(new URL("cases.mzn", import.meta.url), "utf8");
  const [prelude, ...parts] = text.split(/^%% /m);
  return parts.map((part) => {
    const [name, wanted] = part.slice(0, part.indexOf("\n")).split(" ");
    return { name, wanted, model: `${prelude}% ${part}` };
  });
}

/**
 * @param {string} folder
 * @returns {Files} what `fdtui register` writes, by relative path
 */
function registeredFiles(folder) {
  spawnSync(fdtui, ["register", folder], { stdio: ["ignore", "ignore", "inherit"] });
  const library = fs.readdirSync(path.join(folder, "fdtui-library")).map((name) => `fdtui-library/${name}`);
  const names = ["fdtui.msc", ...library];
  return Object.fromEntries(names.map((name) => [name, fs.readFileSync(path.join(folder, name), "utf8")]));
}

/**
 * @param {Compiler} compiler
 * @param {Files} files the solver's, and case.mzn
 * @param {string} folder
 * @returns {Promise<string>} the number of solutions, "floats", or what went wrong
 */
async function countSolutions(compiler, files, folder) {
  const args = ["--solver", "fdtui.msc", "-c", "--output-mode", "dzn", "--fzn", "case.fzn", "case.mzn"];
  const replies = await compiler({ jsonStream: true, files, args, outputFiles: ["case.fzn"] });
  const exit = replies.find((reply) => reply.type === "exit");
  if (exit?.code !== 0) {
    return `MiniZinc failed: ${JSON.stringify(replies)}`;
  }
  const flat = path.join(folder, "case.fzn");
  fs.writeFileSync(flat, exit.outputFiles?.["case.fzn"] ?? "");
  const solved = spawnSync(fdtui, ["solve", "-a", "-t", "60000", flat], { encoding: "utf8", maxBuffer: 1 << 28 });
  if (solved.stderr.includes("is a float decision")) {
    return "floats";
  }
  if (!solved.stdout.endsWith("==========\n")) {
    return `fdtui failed: ${solved.stderr}${solved.stdout.slice(-100)}`;
  }
  return String(solved.stdout.split("----------\n").length - 1);
}

/**
 * @param {Compiler} compiler
 * @param {Case[]} cases
 * @returns {Promise<string[]>} the files of globals.mzn that have no case
 */
async function uncovered(compiler, cases) {
  const [reply] = await compiler({ readStdlibFiles: ["std/globals.mzn"] });
  const included = [...(reply.files?.["std/globals.mzn"] ?? "").matchAll(/^include "(\w+)\.mzn"/gm)];
  if (included.length === 0) {
    throw new Error("globals.mzn could not be read");
  }
  return included.map((match) => match[1]).filter((name) => !cases.some((each) => each.name === name));
}

const folder = fs.mkdtempSync(path.join(os.tmpdir(), "fdtui-globals-"));
try {
  const cases = readCases();
  const solver = registeredFiles(folder);
  let compiler = await startCompiler();
  const [banner] = await compiler({ args: ["--version"] });
  console.log(banner.stdout?.split("\n")[0]);
  const failures = (await uncovered(compiler, cases)).map((name) => `${name}: cases.mzn has no model for it`);
  let passed = 0;
  for (const [i, each] of cases.filter(({ name }) => name.match(pattern)).entries()) {
    if ((i + 1) % runsPerCompiler === 0) {
      compiler = await startCompiler();
    }
    const got = await countSolutions(compiler, { ...solver, "case.mzn": each.model }, folder);
    if (got === each.wanted) {
      passed++;
    } else {
      failures.push(`${each.name}: got ${got}, want ${each.wanted}`);
    }
  }
  console.log([...failures, `globals: ${passed} passed, ${failures.length} failed`].join("\n"));
  process.exitCode = failures.length > 0 ? 1 : 0;
} finally {
  fs.rmSync(folder, { recursive: true });
}
