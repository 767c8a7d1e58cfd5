// Checks the wrapper: node test.mjs MODULE.wasm

import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { load } from "./isotrace.mjs";

const solve = await load(readFileSync(process.argv[2]));
const path = { colors: [5, 1, 5], edges: [[0, 1], [1, 2]] };

assert.throws(() => solve({ ...path, edges: [[0, 3]] }), /vertex 3/);
assert.throws(() => solve({ ...path, edges: [[0, 0.5]] }), RangeError);
assert.throws(() => solve(path, "3d"), /scheme/);

const { order, orbits, newOfOld } = solve(path);
assert.deepEqual([order, orbits, newOfOld[1]], [2n, [0, 1, 0], 0]);
assert.equal(solve({ ...path, directed: true }, "2d").order, 1n);
assert.match(solve(path).hash, /^v1-auto-/);
assert.match(solve(path, "latest").hash, /^v([2-9]|\d\d+)-latest-/);
assert.equal(solve({ colors: Array(25).fill(0), edges: [] }).order, 15511210043330985984000000n);

// This one makes the module's memory grow.
const colors = Array(100_000).fill(0);
assert.equal(solve({ colors, edges: colors.map((_, v) => [v, (v + 1) % colors.length]) }).order, 200_000n);
