"""Finding a chart in a picture: its page, its patches, their lattice, and where the layout lies on that."""
