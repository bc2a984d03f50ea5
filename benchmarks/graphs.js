// The twin of graphs.grace.
"use strict";
const harness = require("./harness");

class Vertex {
  constructor(index) {
    this.index = index;
    this.outgoing = [];
    this.incoming = [];
  }
  forEachNeighbour(action) {
    for (const edge of this.outgoing) action(edge.target);
    for (const edge of this.incoming) action(edge.source);
  }
}

class Graph {
  constructor(order) {
    this.vertices = [];
    this.edges = [];
    for (let index = 0; index < order; index++) this.vertices.push(new Vertex(index));
  }
  connect(i, j, length) {
    const edge = { source: this.vertices[i], target: this.vertices[j], length };
    edge.source.outgoing.push(edge);
    edge.target.incoming.push(edge);
    this.edges.push(edge);
  }
  tableOf(initial) {
    return new Array(this.vertices.length).fill(initial);
  }
}

function smallWorld(order, random) {
  const graph = new Graph(order);
  for (let i = 0; i < order; i++) {
    for (let left = 1 + random.below(3); left > 0; left--) {
      const hop = random.below(6) === 0 ? random.below(order - 1) : random.below(5);
      graph.connect(i, (i + 1 + hop) % order, 1 + random.below(50));
    }
  }
  return graph;
}

const checksumOf = (table) => table.reduce((sum, each) => harness.mix(sum, Math.floor(each)), 0);

class Heap {
  constructor(precedes) {
    this.precedes = precedes;
    this.items = [];
  }
  isEmpty() { return this.items.length === 0; }
  add(item) {
    const items = this.items;
    let child = items.length;
    items.push(item);
    while (child > 0 && this.precedes(item, items[(child - 1) >> 1])) {
      items[child] = items[(child - 1) >> 1];
      child = (child - 1) >> 1;
    }
    items[child] = item;
  }
  removeFirst() {
    const result = this.items[0];
    const moved = this.items.pop();
    if (!this.isEmpty()) this.sink(moved);
    return result;
  }
  sink(item) {
    const items = this.items;
    let hole = 0;
    while (hole * 2 + 1 < items.length) {
      let child = hole * 2 + 1;
      if (child + 1 < items.length && this.precedes(items[child + 1], items[child])) child++;
      if (!this.precedes(items[child], item)) break;
      items[hole] = items[child];
      hole = child;
    }
    items[hole] = item;
  }
}

class Partition {
  constructor(count) {
    this.parents = [];
    for (let i = 0; i < count; i++) this.parents.push(i);
  }
  representativeOf(member) {
    const parents = this.parents;
    let current = member;
    while (parents[current] !== current) current = parents[current] = parents[parents[current]];
    return current;
  }
  unite(a, b) {
    const rootOfA = this.representativeOf(a);
    const rootOfB = this.representativeOf(b);
    this.parents[Math.max(rootOfA, rootOfB)] = Math.min(rootOfA, rootOfB);
    return rootOfA !== rootOfB;
  }
}

const UNREACHED = 999999;

function hopCounts(graph) {
  const hops = graph.tableOf(UNREACHED);
  let frontier = [graph.vertices[0]];
  hops[0] = 0;
  while (frontier.length > 0) {
    const beyond = [];
    for (const vertex of frontier) {
      vertex.forEachNeighbour((next) => {
        if (hops[next.index] === UNREACHED) {
          hops[next.index] = hops[vertex.index] + 1;
          beyond.push(next);
        }
      });
    }
    frontier = beyond;
  }
  return checksumOf(hops);
}

function shortestPaths(graph) {
  const distances = graph.tableOf(UNREACHED);
  const queue = new Heap((a, b) => a.distance < b.distance);
  distances[0] = 0;
  queue.add({ distance: 0, vertex: graph.vertices[0] });
  while (!queue.isEmpty()) {
    const nearest = queue.removeFirst();
    if (nearest.distance !== distances[nearest.vertex.index]) continue;
    for (const edge of nearest.vertex.outgoing) {
      const distance = nearest.distance + edge.length;
      if (distance < distances[edge.target.index]) {
        distances[edge.target.index] = distance;
        queue.add({ distance, vertex: edge.target });
      }
    }
  }
  return checksumOf(distances);
}

function strongComponents(graph) {
  const discovered = graph.tableOf(0);
  const component = graph.tableOf(0);
  const path = [];
  let clock = 0;
  let found = 0;

  function visit(vertex) {
    let earliest = (discovered[vertex.index] = ++clock);
    path.push(vertex);
    for (const { target } of vertex.outgoing) {
      if (discovered[target.index] === 0) earliest = Math.min(earliest, visit(target));
      else if (component[target.index] === 0) earliest = Math.min(earliest, discovered[target.index]);
    }
    if (earliest === discovered[vertex.index]) {
      found++;
      let member;
      do {
        member = path.pop();
        component[member.index] = found;
      } while (member !== vertex);
    }
    return earliest;
  }

  for (const vertex of graph.vertices) {
    if (discovered[vertex.index] === 0) visit(vertex);
  }
  return checksumOf(component);
}

function spanningForest(graph) {
  const trees = new Partition(graph.vertices.length);
  let total = 0;
  for (const edge of graph.edges.toSorted((a, b) => a.length - b.length)) {
    if (trees.unite(edge.source.index, edge.target.index)) total += edge.length;
  }
  return total;
}

function triangles(graph) {
  const later = graph.vertices.map((vertex) => {
    const neighbours = new Set();
    vertex.forEachNeighbour((each) => {
      if (each.index > vertex.index) neighbours.add(each);
    });
    return neighbours;
  });
  let count = 0;
  for (const candidates of later) {
    for (const middle of candidates) {
      for (const last of later[middle.index]) {
        if (candidates.has(last)) count++;
      }
    }
  }
  return count;
}

function greedyColouring(graph) {
  const colours = graph.tableOf(0);
  const isBeside = (colour, vertex) =>
    vertex.outgoing.some((edge) => colours[edge.target.index] === colour) ||
    vertex.incoming.some((edge) => colours[edge.source.index] === colour);
  for (const vertex of graph.vertices) {
    let colour = 1;
    while (isBeside(colour, vertex)) colour++;
    colours[vertex.index] = colour;
  }
  return checksumOf(colours);
}

function pageRanks(graph) {
  let ranks = graph.tableOf(1000);
  for (let round = 0; round < 5; round++) {
    const updated = graph.tableOf(0);
    for (const vertex of graph.vertices) {
      let inflow = 0;
      for (const { source } of vertex.incoming) inflow += ranks[source.index] / source.outgoing.length;
      updated[vertex.index] = 150 + 0.85 * inflow;
    }
    ranks = updated;
  }
  return checksumOf(ranks);
}

function study(graph) {
  const analyses = [
    hopCounts, shortestPaths, strongComponents, spanningForest, triangles, greedyColouring, pageRanks,
  ];
  return analyses.reduce((sum, analysis) => harness.mix(sum, analysis(graph)), 0);
}

function survey(vertexCount) {
  const random = new harness.Random(37);
  let checksum = 0;
  for (let i = 0; i < vertexCount / 1000; i++) {
    checksum = harness.mix(checksum, study(smallWorld(Math.min(vertexCount, 1000), random)));
  }
  return checksum;
}

harness.measure(survey, { full: [12000, 453399], small: [20, 487009] });
