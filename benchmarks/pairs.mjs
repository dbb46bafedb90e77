// Seconds to mix a pair of sRGB colours, for the exported module named on the command line and for its peers.
// Every call has new colours and a new share.
import { pathToFileURL } from "node:url";
import mixbox from "mixbox";
import spectral from "spectral.js";

const CALLS = 4000;
const ROUNDS = 150;
const paintmix = await import(pathToFileURL(process.argv[2]));
const mixers = {
  paintmix: (a, b, t) => paintmix.lerp(a, b, t),
  "spectral.js": (a, b, t) => spectral.mix([new spectral.Color(a), 1 - t], [new spectral.Color(b), t]).sRGB,
  Mixbox: (a, b, t) => mixbox.lerp(a, b, t),
};

let seed = 1;
const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
const color = () => [(random() * 256) | 0, (random() * 256) | 0, (random() * 256) | 0];

const best = {};
let kept = 0; // so that no call can be optimised away
for (let round = 0; round < ROUNDS; round++) {
  for (const [name, mix] of Object.entries(mixers)) {
    const cases = Array.from({ length: CALLS }, () => ({ a: color(), b: color(), t: random() }));
    const start = performance.now();
    for (const { a, b, t } of cases) kept += mix(a, b, t)[0];
    best[name] = Math.min(best[name] ?? Infinity, (performance.now() - start) / 1000 / CALLS);
  }
}
console.log(JSON.stringify({ ...best, kept }));
