// Seconds to mix a pair of sRGB colours, for the exported module named on the command line and for its peers.
import { pathToFileURL } from "node:url";
import mixbox from "mixbox";
import spectral from "spectral.js";

const paintmix = await import(pathToFileURL(process.argv[2]));
const colors = Array.from({ length: 1000 }, (_, i) => [(i * 37) % 256, (i * 101) % 256, (i * 211) % 256]);
const mixers = {
  paintmix: (a, b) => paintmix.lerp(a, b, 0.5),
  "spectral.js": (a, b) => spectral.mix([new spectral.Color(a), 1], [new spectral.Color(b), 1]).sRGB,
  Mixbox: (a, b) => mixbox.lerp(a, b, 0.5),
};

const best = {};
let kept = 0; // so that no call can be optimised away
for (let round = 0; round < 40; round++) {
  for (const [name, mix] of Object.entries(mixers)) {
    const start = performance.now();
    colors.forEach((color, i) => (kept += mix(color, colors[(i * 7) % colors.length])[0]));
    best[name] = Math.min(best[name] ?? Infinity, (performance.now() - start) / 1000 / colors.length);
  }
}
console.log(JSON.stringify({ ...best, kept }));
