// Prints the hash and the group order of a plain DIMACS file:
//     node main.mjs MODULE.wasm auto|1d|2d|latest directed|undirected < FILE

import { readFileSync } from "node:fs";
import { load } from "./isotrace.mjs";

const [modulePath, scheme, direction] = process.argv.slice(2);
const solve = await load(readFileSync(modulePath));

/** @type {import("./isotrace.mjs").Graph} */
const graph = { colors: [], edges: [], directed: direction === "directed" };
for (const line of readFileSync(0, "utf8").split("\n")) {
  const [kind, ...fields] = line.trim().split(/\s+/);
  const [first, second, third] = fields.map(Number);
  if (kind === "p") graph.colors = Array(second).fill(0);
  else if (kind === "n" && first - 1 in graph.colors) graph.colors[first - 1] = second;
  else if (kind === "e") graph.edges.push([first - 1, second - 1, third]);
  else if (kind !== "c" && kind !== "") throw new Error(`cannot read the line "${line}"`);
}

const { hash, order } = solve(graph, scheme);
console.log(`${hash} ${order}`);
