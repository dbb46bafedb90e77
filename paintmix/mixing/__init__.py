"""Predicting a mix: `mix`, `predict_mix`, latents, `glaze`, and the same for arrays."""

from paintmix.released import old_names

__getattr__ = old_names(__name__)
