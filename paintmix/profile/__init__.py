"""A painter's measurements and profile, and their storage."""

from paintmix.released import old_names

__getattr__ = old_names(__name__)
