// Mixes recipes with spectral.js. Input and output are JSON: [[[r, g, b], share], ...] for each mix, and [r, g, b].
const spectral = require("spectral.js");
const recipes = JSON.parse(require("fs").readFileSync(0, "utf8"));
// It squares its factors, so it is given the roots of the shares.
const mix = (recipe) => spectral.mix(...recipe.map(([rgb, share]) => [new spectral.Color(rgb), Math.sqrt(share)]));
console.log(JSON.stringify(recipes.map((recipe) => mix(recipe).sRGB)));
