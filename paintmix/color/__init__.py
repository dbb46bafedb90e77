"""Colour: its notations, colorimetry, and perception."""

from paintmix.released import old_names

__getattr__ = old_names(__name__)
