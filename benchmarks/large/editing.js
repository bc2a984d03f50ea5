// Times the language server on a file of 5,000 lines, against `gracejit check` on the same file.
//
// Usage: node editing.js GRACEJIT
// It prints the median milliseconds of each as JSON.

const { spawn, spawnSync } = require("child_process");
const fs = require("fs");
const os = require("os");
const path = require("path");
const { pathToFileURL } = require("url");

const LINES = 5000;
const RUNS = 21;
const gracejit = process.argv[2];

/** Applications that import nothing, each as one object. */
function largeProgram() {
  const folder = path.join(__dirname, "..", "applications");
  const lines = [];
  for (const name of fs.readdirSync(folder).filter((it) => it.endsWith(".grace")).sort()) {
    const text = fs.readFileSync(path.join(folder, name), "utf8");
    if (lines.length >= LINES || /^(import|dialect) /m.test(text)) continue;
    const body = text.split("\n").map((line) => line && `    ${line}`);
    lines.push(`def part${lines.length} = object {`, ...body, "}");
  }
  return lines;
}

async function medianTime(work) {
  const times = [];
  for (let run = 0; run < RUNS; run++) {
    // Nobody types faster than this.
    await new Promise((resolve) => setTimeout(resolve, 50));
    const start = performance.now();
    await work();
    times.push(performance.now() - start);
  }
  return times.sort((a, b) => a - b)[RUNS >> 1];
}

function startServer() {
  const server = spawn(gracejit, ["lsp"], { stdio: ["pipe", "pipe", "inherit"] });
  let unread = Buffer.alloc(0);
  let listener = () => {};
  server.stdout.on("data", (bytes) => {
    unread = Buffer.concat([unread, bytes]);
    for (;;) {
      const start = unread.indexOf("\r\n\r\n") + 4;
      const end = start + Number(unread.toString("latin1", 0, start).match(/\d+/));
      if (start < 4 || end > unread.length) return;
      listener(JSON.parse(unread.subarray(start, end)));
      unread = unread.subarray(end);
    }
  });
  const send = (message) => {
    const text = JSON.stringify({ jsonrpc: "2.0", ...message });
    server.stdin.write(`Content-Length: ${Buffer.byteLength(text)}\r\n\r\n${text}`);
  };
  /** Sends a message, and waits for its answer, or else for the next report of faults. */
  const exchange = (message) =>
    new Promise((resolve) => {
      listener = (reply) => reply.id === message.id && resolve(reply);
      send(message);
    });
  return { send, exchange };
}

async function main() {
  const lines = largeProgram();
  const text = lines.join("\n") + "\npart0.asString\n";
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "latency"));
  const file = path.join(folder, "large.grace");
  fs.writeFileSync(file, text);
  const check = (...flags) => medianTime(() => spawnSync(gracejit, ["check", ...flags, file]));
  const results = { lines: lines.length, check: await check(), check_types: await check("--types") };

  const { send, exchange } = startServer();
  const uri = pathToFileURL(file).href;
  await exchange({ id: 1, method: "initialize", params: { capabilities: {} } });
  const textDocument = { uri, languageId: "grace", version: 0, text };
  const opened = await exchange({ method: "textDocument/didOpen", params: { textDocument } });
  if (opened.params.diagnostics.some((fault) => fault.severity === 1)) throw new Error("the program has a fault");

  let version = 0;
  const edit = (newText, removed) => {
    const line = lines.length + 1;
    const range = { start: { line, character: 0 }, end: { line, character: removed } };
    const params = { textDocument: { uri, version: ++version }, contentChanges: [{ range, text: newText }] };
    return exchange({ method: "textDocument/didChange", params });
  };
  results.edit = await medianTime(() => edit("1", 0));
  const params = { textDocument: { uri }, position: { line: lines.length, character: "part0.".length } };
  results.completion = await medianTime(() => exchange({ id: 2, method: "textDocument/completion", params }));
  results.faulty_edit = await medianTime(() => edit("print(", 99));

  await exchange({ id: 3, method: "shutdown" });
  send({ method: "exit" });
  fs.rmSync(folder, { recursive: true });
  console.log(JSON.stringify(results));
}

main();
