// The JavaScript side of the module. It uses nothing of Node's.

/**
 * @typedef {object} Graph
 * @property {number[]} colors One for each vertex. Vertices are named from 0.
 * @property {number[][]} edges Each is `[from, to]` or `[from, to, color]`. Repeats are parallel edges.
 * @property {boolean} [directed]
 *
 * @typedef {object} Solution
 * @property {string} hash The hash of the canonical form, as `isotrace hash` prints it.
 * @property {number[]} newOfOld The name of each vertex in the canonical form.
 * @property {bigint} order The number of automorphisms.
 * @property {number[]} orbits The least vertex of each vertex's orbit.
 */

const SCHEMES = ["auto", "1d", "2d", "latest"];

/**
 * Starts the module, and gives its one function.
 * @param {BufferSource} bytes
 * @returns {Promise<(graph: Graph, scheme?: string) => Solution>}
 */
export async function load(bytes) {
  /** @type {number[]} */
  let words = [];
  let answer = "";
  // A view is made for each call, since the module's buffer is replaced when its memory grows.
  const caller = {
    /** @type {(address: number, length: number) => void} */
    read_graph: (address, length) => new Uint32Array(memory.buffer, address >>> 0, length).set(words),
    /** @type {(address: number, length: number) => void} */
    write_answer: (address, length) => {
      answer = new TextDecoder().decode(new Uint8Array(memory.buffer, address >>> 0, length));
    },
  };
  const { instance } = await WebAssembly.instantiate(bytes, { caller });
  const memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
  const solve = /** @type {(...numbers: number[]) => number} */ (instance.exports.isotrace_solve);

  return ({ colors, edges, directed = false }, scheme = "auto") => {
    words = colors.concat(edges.flatMap(([from, to, color = 0]) => [from, to, color]));
    if (!words.every((word) => word >>> 0 === word)) {
      throw new RangeError("vertices and colors must be integers from 0 to 2^32 - 1");
    }
    if (!solve(SCHEMES.indexOf(scheme), Number(directed), colors.length, edges.length)) {
      throw new Error(answer);
    }
    const solution = JSON.parse(answer);
    return { ...solution, order: BigInt(solution.order) };
  };
}
