// The latent of an sRGB colour, 0-1.
PaintmixLatent paintmix_to_latent(vec3 color) {
  PaintmixLatent latent = paintmix_encode(255. * clamp(color, 0., 1.));
  for (int i = PAINTMIX_OWN_SIZE; i < PAINTMIX_LATENT_SIZE; i++) latent.values[i] = vec4(0.);
  return latent;
}

// The latent of a paint, by one of the PAINTMIX_PAINT_ constants.
PaintmixLatent paintmix_paint(int paint) {
  PaintmixLatent latent;
  for (int i = 0; i < PAINTMIX_OWN_SIZE; i++) latent.values[i] = paintmix_paint_values(PAINTMIX_OWN_SIZE * paint + i);
  // In the table, a paint's last number says which share is its own, from 1.
  int share = int(latent.values[PAINTMIX_OWN_SIZE - 1].w);
  latent.values[PAINTMIX_OWN_SIZE - 1].w = 0.;
  for (int i = PAINTMIX_OWN_SIZE; i < PAINTMIX_LATENT_SIZE; i++) {
    latent.values[i] = vec4(equal(ivec4(1, 2, 3, 4) + 4 * (i - PAINTMIX_OWN_SIZE), ivec4(share)));
  }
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
  // Purity comes from the shares of fitted paints, so one of them may be added any number of times with no drift.
  float fitted = 0., squares = 0.;
  for (int i = PAINTMIX_OWN_SIZE; i < PAINTMIX_LATENT_SIZE; i++) {
    fitted += dot(latent.values[i], vec4(1.));
    squares += dot(latent.values[i], latent.values[i]);
  }
  if (fitted > 0.) latent.purity = squares + (1. - fitted) * (1. - fitted);
  return clamp(paintmix_decode(latent) / 255., 0., 1.);
}

// Two sRGB colours, 0-1, mixed as paints, with the share t of b.
vec3 paintmix(vec3 a, vec3 b, float t) {
#ifdef PAINTMIX_HAS_PAIR
  return clamp(paintmix_pair(paintmix_to_latent(a), paintmix_to_latent(b), clamp(t, 0., 1.)) / 255., 0., 1.);
#else
  return paintmix_from_latent(paintmix_mix_latents(paintmix_to_latent(a), paintmix_to_latent(b), t));
#endif
}

// The share of paint that a soft brush lays where its coverage is 0-1. It is eased, so that a stroke has no hard rim.
float paintmix_brush_share(float coverage) {
  float covered = clamp(coverage, 0., 1.);
  vec2 parts = pow(vec2(1. - covered, covered), vec2(PAINTMIX_EASING));
  return parts.y / (parts.x + parts.y);
}

// An sRGB colour, 0-1, with another mixed in by a soft brush.
vec3 paintmix_brush(vec3 under, vec3 paint, float coverage) {
  return paintmix(under, paint, paintmix_brush_share(coverage));
}
