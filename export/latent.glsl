// A paint or a mix. Its values mix as a weighted sum. Its purity is 1 for one paint, and 1/2 for two in equal parts.
// After the model's own values come the shares of the paints that a profile has fitted, if any.
struct PaintmixLatent {
  vec4 values[PAINTMIX_LATENT_SIZE];
  float purity;
};
