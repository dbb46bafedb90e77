"""A painter's own data: the swatches that they measured, and the profile that was fitted to those."""
