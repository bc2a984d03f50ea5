// Draws a compilation's graph after one pass, with what that pass added, changed and removed.

const LINE_HEIGHT = 17;
const LONGEST_LINE = 62;

// The blocks of a pass, among which are those that it removed. Each row and each block has a `change`, or null.
function compare(detail, passNumber) {
  const after = detail.passes[passNumber];
  const before = detail.passes[passNumber - 1] ?? after;
  const nodesOf = (block) => block.nodes.map((index) => detail.nodes[index]);
  const index = (pass) =>
    new Map(pass.blocks.flatMap((block) => nodesOf(block).map((node) => [node.id, { node, block: block.id }])));
  const earlier = index(before);
  const later = index(after);
  const earlierBlocks = new Map(before.blocks.map((block) => [block.id, block]));

  const changeOf = (node, block) => {
    const old = earlier.get(node.id);
    if (!old) return { change: "added" };
    if (old.node.text !== node.text) return { change: "changed", was: old.node.text };
    return old.block === block.id ? { change: null } : { change: "changed", was: `in block${old.block}` };
  };
  const blocks = after.blocks.map((block) => {
    const old = earlierBlocks.get(block.id);
    earlierBlocks.delete(block.id);
    const rows = nodesOf(block).map((node) => ({ node, ...changeOf(node, block) }));
    const merged = old ? withRemoved(rows, nodesOf(old), later) : rows;
    return { ...block, rows: merged, change: old ? null : "added", isEndChanged: old && old.end !== block.end };
  });

  // A block that has gone is drawn where it was, below one that led to it.
  const withId = new Map(blocks.map((block) => [block.id, block]));
  const gone = [...earlierBlocks.values()].map((block) => {
    const rows = withRemoved([], nodesOf(block), later);
    return { ...block, rows, change: "removed", successors: [] };
  });
  for (const block of gone) withId.set(block.id, block);
  for (const old of before.blocks) {
    const lost = old.successors.filter((id) => earlierBlocks.has(id));
    const block = withId.get(old.id);
    block.successors = [...block.successors, ...lost];
  }
  return [...blocks, ...gone];
}

// Puts each node that is gone after the one that it followed.
function withRemoved(rows, oldNodes, later) {
  const present = new Set(rows.map((row) => row.node.id));
  const following = new Map([[null, []]]);
  let last = null;
  for (const node of oldNodes) {
    if (present.has(node.id)) following.set((last = node.id), []);
    else if (!later.has(node.id)) following.get(last).push({ node, change: "removed" });
  }
  return [...following.get(null), ...rows.flatMap((row) => [row, ...(following.get(row.node.id) ?? [])])];
}

function characterWidth() {
  const context = document.createElement("canvas").getContext("2d");
  const style = getComputedStyle(byId("graph"));
  context.font = `${style.fontSize} ${style.fontFamily}`;
  return context.measureText("0").width;
}

function drawGraph(detail, passNumber) {
  const blocks = compare(detail, passNumber);
  const em = characterWidth();
  for (const block of blocks) {
    const lengths = block.rows.map(({ node }) => node.text.length + (detail.heat[node.id] ? 6 : 0));
    const longest = lengths.reduce((most, length) => Math.max(most, length), Math.max(block.end.length, 14));
    block.width = Math.ceil(Math.min(longest, LONGEST_LINE) * em) + 14;
    block.height = (block.rows.length + 2) * LINE_HEIGHT;
  }
  const { width, height, edges } = layOut(blocks);

  const wires = makeSvg("svg", { width, height });
  fill(wires, edges.flatMap(drawEdge));
  const sheet = make("div", { className: "sheet", style: `width: ${width}px; height: ${height}px` });
  fill(sheet, [wires, ...blocks.map((block) => drawBlock(block, detail))]);
  sheet.style.zoom = byId("zoom").value;
  byId("graph").replaceChildren(sheet);

  const pass = detail.passes[passNumber];
  byId("pass-name").textContent = passNumber ? `after ${pass.name}` : "as built";
  const rows = blocks.flatMap((block) => block.rows);
  const tally = (change) => {
    const count = rows.filter((row) => row.change === change).length;
    const onclick = () => reveal(byId("graph").querySelector(`.row.${change}`));
    return count ? [make("span", { className: change, onclick }, `${count} ${change}`)] : [];
  };
  byId("changes").replaceChildren(...["added", "changed", "removed"].flatMap(tally));
}

function drawBlock(block, detail) {
  const row = ({ node, change, was }) => {
    const heat = change === "removed" ? 0 : detail.heat[node.id];
    const title = was ? `${node.text}\nwas ${was}` : node.text;
    const share = heat ? make("span", { className: "heat" }, percent(heat)) : null;
    return nodeRow(node.id, { className: `row ${change ?? ""}`, title }, share, node.text);
  };
  const element = make("div", {
    className: `block ${block.change ?? ""} ${block.isCold ? "cold" : ""}`,
    style: `left: ${block.x}px; top: ${block.y}px; width: ${block.width}px; height: ${block.height}px`,
  });
  const name = make("div", { className: "name" }, `block${block.id}${block.isCold ? " (cold)" : ""}`);
  const end = make("div", { className: block.isEndChanged ? "end changed" : "end", title: block.end }, block.end);
  fill(element, [name, ...block.rows.map(row), end]);
  return element;
}

function drawEdge({ from, to, index, isBack, points }) {
  const [first, ...rest] = points;
  let previous = first;
  const steps = rest.map((point) => {
    const middle = (previous.y + point.y) / 2;
    const isStraight = previous.x === point.x || previous.y === point.y;
    const step = isStraight ? "L" : `C ${previous.x} ${middle} ${point.x} ${middle}`;
    previous = point;
    return `${step} ${point.x} ${point.y}`;
  });
  const isBranch = from.end.startsWith("branch") && to.change !== "removed";
  const kind = isBack ? "back" : isBranch ? ["yes", "no"][index] : "";
  const path = makeSvg("path", { d: `M ${first.x} ${first.y} ${steps.join(" ")}`, class: kind });
  if (to.change === "removed") path.setAttribute("stroke-dasharray", "3 3");
  const { x, y } = points.at(-1);
  return [path, makeSvg("polygon", { points: `${x},${y} ${x - 4},${y - 7} ${x + 4},${y - 7}` })];
}
