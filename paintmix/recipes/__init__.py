"""A painter's advice: finding, correcting and glazing a mix, buying a tube, and the words for all of those."""
