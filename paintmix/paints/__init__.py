"""`Paint`, `Palette`, `Mixture` and amounts."""
