"""Learning paints from measurements: the forward model, priors, fit, posterior, uncertainty and design of charts."""
