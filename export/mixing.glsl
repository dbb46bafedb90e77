// The latent of an sRGB colour, 0-1.
PaintmixLatent paintmix_to_latent(vec3 color) {
  return paintmix_encode(255. * clamp(color, 0., 1.));
}

// The latent of a paint, by one of the PAINTMIX_PAINT_ constants.
PaintmixLatent paintmix_paint(int paint) {
  PaintmixLatent latent;
  for (int i = 0; i < PAINTMIX_LATENT_SIZE; i++) latent.values[i] = PAINTMIX_PAINTS[PAINTMIX_LATENT_SIZE * paint + i];
  latent.purity = 1.;
  return latent;
}

// Two latents mixed, with the share t of b. Mixing that further gives what mixing them all at once would.
PaintmixLatent paintmix_mix_latents(PaintmixLatent a, PaintmixLatent b, float t) {
  float share = clamp(t, 0., 1.), rest = 1. - share;
  PaintmixLatent mixed;
  bool are_same = PAINTMIX_MERGES_REPEATS;
  for (int i = 0; i < PAINTMIX_LATENT_SIZE; i++) {
    mixed.values[i] = rest * a.values[i] + share * b.values[i];
    are_same = are_same && all(lessThanEqual(abs(a.values[i] - b.values[i]), 1e-4 * abs(a.values[i])));
  }
  // A paint mixed with itself stays as pure as it was.
  mixed.purity = are_same ? a.purity : rest * rest * a.purity + share * share * b.purity;
  return mixed;
}

// The sRGB colour of a latent, 0-1.
vec3 paintmix_from_latent(PaintmixLatent latent) {
  return clamp(paintmix_decode(latent) / 255., 0., 1.);
}

// Two sRGB colours, 0-1, mixed as paints, with the share t of b.
vec3 paintmix(vec3 a, vec3 b, float t) {
  return paintmix_from_latent(paintmix_mix_latents(paintmix_to_latent(a), paintmix_to_latent(b), t));
}
