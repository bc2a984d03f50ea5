// Places the blocks of a graph in layers, so that every edge but a loop's back edge goes downwards.
//
// It is the scheme of Sugiyama, Tagawa and Toda, "Methods for Visual Understanding of Hierarchical System Structures"
// (1981), in one pass from the top. An edge that crosses a layer gets a thin box there, so that it avoids the blocks.

const GAP = { across: 26, down: 34, wire: 10, margin: 16, loop: 9 };

// Each block has `id`, `successors`, `width` and `height`, and gets `x` and `y`. Answers the edges as lists of points.
function layOut(blocks) {
  const withId = new Map(blocks.map((block) => [block.id, block]));
  const edges = blocks.flatMap((from) =>
    from.successors.map((id, index) => ({ from, to: withId.get(id), index, wires: [] })),
  );
  const order = markBackEdges(blocks, edges);
  const layers = assignLayers(order);
  placeAcross(layers);
  const loops = edges.filter((edge) => edge.isBack);
  const left = GAP.margin + GAP.loop * Math.min(loops.length, 6);
  const size = placeDown(layers, left);
  return { ...size, edges: edges.map((edge) => ({ ...edge, points: route(edge, loops.indexOf(edge), layers) })) };
}

// An edge to a block that the search is still inside closes a loop. Answers the blocks in reverse postorder.
function markBackEdges(blocks, edges) {
  for (const block of blocks) Object.assign(block, { edges: [], parents: [], state: "new", layer: 0 });
  for (const edge of edges) edge.from.edges.push(edge);
  const finished = [];
  for (const root of blocks) {
    const stack = root.state === "new" ? [{ block: root, next: 0 }] : [];
    while (stack.length) {
      const top = stack.at(-1);
      top.block.state = "open";
      const edge = top.block.edges[top.next++];
      if (!edge) {
        top.block.state = "done";
        finished.push(stack.pop().block);
      } else if (edge.to.state === "open") {
        edge.isBack = true;
      } else if (edge.to.state === "new") {
        stack.push({ block: edge.to, next: 0 });
      }
    }
  }
  return finished.reverse();
}

function assignLayers(order) {
  const forward = order.flatMap((block) => block.edges.filter((edge) => !edge.isBack));
  for (const { from, to } of forward) to.layer = Math.max(to.layer, from.layer + 1);
  const layers = [];
  for (const block of order) (layers[block.layer] ??= []).push(block);
  for (const edge of forward) {
    let parent = { box: edge.from, index: edge.index };
    for (let layer = edge.from.layer + 1; layer < edge.to.layer; layer++) {
      const wire = { width: 0, height: 0, layer, parents: [parent], isWire: true };
      layers[layer].push(wire);
      edge.wires.push(wire);
      parent = { box: wire, index: 0 };
    }
    edge.to.parents.push(parent);
  }
  return layers;
}

// A box goes under the leftmost of its parents, or as near to that as there is room.
function placeAcross(layers) {
  for (const layer of layers) {
    for (const box of layer) {
      const wishes = box.parents.map(({ box: parent, index }) => {
        const isLeaving = box.isWire && !parent.isWire;
        return parent.x + (isLeaving ? portOf(parent, index) : index);
      });
      box.wish = wishes.length ? Math.min(...wishes) : 0;
    }
    layer.sort((one, other) => one.wish - other.wish);
    let free = 0;
    for (const box of layer) {
      box.x = Math.max(free, box.wish);
      free = box.x + box.width + (box.isWire ? GAP.wire : GAP.across);
    }
  }
}

function placeDown(layers, left) {
  let y = GAP.margin;
  let width = 0;
  for (const layer of layers) {
    layer.top = y;
    layer.bottom = y + layer.reduce((most, box) => Math.max(most, box.height), 0);
    for (const box of layer) {
      box.x += left;
      box.y = y;
      width = Math.max(width, box.x + box.width + GAP.margin);
    }
    y = layer.bottom + GAP.down;
  }
  return { width, height: y };
}

// How far from a block's left side one of its edges leaves.
const portOf = (block, index) => 20 + Math.min(40, (block.width - 30) / block.successors.length) * index;

function route(edge, loopIndex, layers) {
  const { from, to } = edge;
  const start = from.x + portOf(from, edge.index);
  const points = [{ x: start, y: from.y + from.height }, { x: start, y: layers[from.layer].bottom }];
  if (edge.isBack) {
    // It goes round by the left margin.
    const side = GAP.margin / 2 + GAP.loop * (loopIndex % 6);
    const below = layers[from.layer].bottom + GAP.down / 3;
    const above = to.y - GAP.down / 3;
    const end = to.x + 8;
    points.push({ x: start, y: below }, { x: side, y: below }, { x: side, y: above }, { x: end, y: above });
    return [...points, { x: end, y: to.y }];
  }
  for (const wire of edge.wires) {
    points.push({ x: wire.x, y: layers[wire.layer].top }, { x: wire.x, y: layers[wire.layer].bottom });
  }
  return [...points, { x: to.x + 20, y: to.y }];
}
