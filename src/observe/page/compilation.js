// One compilation: its graph, its code, what it inlined and which guards failed; and the selection that joins them.

// `detail` is the compilation's own data. `origins` has the origin of each node.
let shown = null;
// A set of nodes, and perhaps one among them whose inputs are to be marked too.
let selection = { nodes: new Set(), inputs: [] };
// Unpacking takes a moment, in which someone may have chosen another.
let wantedNumber = null;

const nodeRow = (id, properties, ...children) =>
  Object.assign(make("div", { ...properties, onclick: () => chooseNode(id) }, ...children), { node: id });

function chainOf(id) {
  const chain = [];
  for (let origin = shown.origins.get(id) ?? null; origin !== null; origin = shown.detail.origins[origin].caller) {
    chain.push(shown.detail.origins[origin].place);
  }
  return chain;
}

async function showCompilation(number) {
  wantedNumber = number;
  if (shown?.number === number) return;
  const detail = await unpack(`compilation-${number}`);
  if (wantedNumber !== number) return;
  shown = { number, detail, origins: new Map((detail.nodes ?? []).map((node) => [node.id, node.origin])) };
  selection = { nodes: new Set(), inputs: [] };

  const compilation = run.compilations[number];
  for (const item of document.querySelectorAll("nav .compilation")) item.classList.toggle("chosen", item.number === number);
  byId("compilation-name").textContent = compilation.name;
  byId("compilation-facts").replaceChildren(linkTo(compilation.place), ` · ${factsOf(compilation)}`);
  listCalls(detail.calls);
  listGuards(run.guards.filter((guard) => guard.compilation === number));
  if (detail.fault) return showNoCode(`The compiler gave up: ${detail.fault}.`);

  Object.assign(byId("pass"), { max: detail.passes.length - 1, value: detail.passes.length - 1, disabled: false });
  drawGraph(detail, detail.passes.length - 1);
  listCode(byId("assembly"), detail.assembly);
  listCode(byId("clif"), detail.clif);
  for (const pane of byId("compilation").querySelectorAll(".scroller")) pane.scrollTo(0, 0);
}

function factsOf({ installed, bytes, compileTime, isReplaced }) {
  if (installed === null) return "its code never came into use";
  const fate = isReplaced ? ", and later replaced" : "";
  return `${bytes} bytes, compiled in ${duration(compileTime)}, in use from ${duration(installed)}${fate}`;
}

function showNoCode(reason) {
  byId("graph").replaceChildren(note(reason));
  byId("pass").disabled = true;
  for (const id of ["assembly", "clif", "pass-name", "changes"]) byId(id).replaceChildren();
}

// A line of source stands before each run of instructions that were made of it.
function listCode(pane, lines) {
  const rows = [];
  const heated = new Set();
  let lastComment = null;
  for (const { offset, text, node, isExit } of lines) {
    const place = node === null ? undefined : usersPlace(chainOf(node));
    const quoted = place && `${placeText(place)}  ${(linesOf(run.files[place.file])[place.line - 1] ?? "").trim()}`;
    const comment = isExit ? "exits, which call the deoptimiser" : quoted;
    if (comment && comment !== lastComment) {
      rows.push(make("div", { className: "row comment", onclick: () => place && chooseLine(place) }, `; ${comment}`));
      lastComment = comment;
    }
    // A sample is known only by its node, so the share stands at the node's first instruction.
    const heat = heated.has(node) ? 0 : shown.detail.heat[node];
    heated.add(node);
    const cells = [
      make("span", { className: "gutter heat" }, percent(heat)),
      make("span", { className: "gutter" }, offset === null ? "" : offset.toString(16)),
      text,
    ];
    rows.push(node === null ? make("div", { className: isExit ? "row exit" : "row" }, ...cells) : nodeRow(node, { className: "row" }, ...cells));
  }
  fillLazily(pane, rows);
}

function table(headings, rows) {
  const body = make("tbody", {});
  fill(body, rows.map((cells) => make("tr", {}, ...cells)));
  return make("table", {}, make("thead", {}, make("tr", {}, ...headings.map((text) => make("th", {}, text)))), body);
}

const cell = (content, properties = {}) => make("td", properties, content);

function listCalls(calls) {
  const row = ({ name, site, callee, isInlined, reason }) => [
    cell(callee ? make("button", { className: "link", onclick: () => chooseLine(callee) }, name) : name, {
      style: `padding-left: ${8 + 12 * (site.length - 1)}px`,
    }),
    cell(linkTo(site[0])),
    cell(isInlined ? "inlined" : "called", { className: isInlined ? "inlined" : "called" }),
    cell(reason, { className: isInlined ? "quiet" : "" }),
  ];
  const content = calls.length ? table(["method", "requested at", "was", "because"], calls.map(row)) : null;
  byId("calls").replaceChildren(content ?? note("It requests nothing but fields and primitives."));
}

function listGuards(guards) {
  const row = ({ count, site, reason }) => [cell(String(count)), cell(linkTo(usersPlace(site))), cell(reason)];
  const content = guards.length ? table(["times", "at", "because"], guards.map(row)) : null;
  byId("guards").replaceChildren(content ?? note("None of its guards failed."));
}

// The selection

function markSelection({ scrolls }) {
  for (const id of ["graph", "assembly", "clif"]) {
    for (const row of byId(id).querySelectorAll(".row")) {
      row.classList.toggle("chosen", selection.nodes.has(row.node));
      row.classList.toggle("related", id === "graph" && selection.inputs.includes(row.node));
    }
    if (scrolls) revealChosen(byId(id));
  }
}

// If one of them can be seen already, nothing moves.
function revealChosen(pane) {
  const view = pane.getBoundingClientRect();
  const isInView = (row) => {
    const box = row.getBoundingClientRect();
    return box.top >= view.top && box.bottom <= view.bottom && box.left < view.right && box.right > view.left;
  };
  const rows = [...pane.querySelectorAll(".row.chosen")];
  if (!rows.some(isInView)) reveal(rows[0]);
}

function chooseNode(id) {
  const { passes, nodes } = shown.detail;
  const lines = passes[byId("pass").value].blocks.flatMap((block) => block.nodes.map((index) => nodes[index]));
  selection = { nodes: new Set([id]), inputs: lines.find((node) => node.id === id)?.inputs ?? [] };
  markSelection({ scrolls: true });
  const chain = chainOf(id);
  if (chain.length) markSource(usersPlace(chain), chain);
}

// It stays with the compilation that is shown, if that has code for the line. Otherwise it takes the hottest that has.
async function chooseLine(place, number = null) {
  markSource(place);
  const hasLine = (candidate) => run.compilations[candidate].lines[place.file]?.includes(place.line);
  const candidates = [number, shown?.number ?? null, ...hottestFirst().filter(hasLine)];
  const chosen = candidates.find((candidate) => candidate !== null && (candidate === number || hasLine(candidate)));
  if (chosen !== undefined) await showCompilation(chosen);
  if (!shown) return;
  const ids = [...shown.origins.keys()].filter((id) => chainOf(id).some((other) => samePlace(other, place)));
  selection = { nodes: new Set(ids), inputs: [] };
  markSelection({ scrolls: true });
}

function hottestFirst() {
  const samples = (number) => run.compilations[number].sampleCount;
  return [...run.compilations.keys()].sort((one, other) => samples(other) - samples(one) || other - one);
}
