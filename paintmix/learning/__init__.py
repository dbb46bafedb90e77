"""What swatches teach about paints, and how sure that leaves each mix. This needs only NumPy."""
