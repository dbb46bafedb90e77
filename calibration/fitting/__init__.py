"""From measurements to fitted models, each scored on mixes that it was not fitted to."""
