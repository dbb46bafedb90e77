// A paint or a mix. Its values mix as a weighted sum. Its purity is 1 for one paint, and 1/2 for two in equal parts.
struct PaintmixLatent {
  vec4 values[PAINTMIX_LATENT_SIZE];
  float purity;
};
