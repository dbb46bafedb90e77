"""Searches over mixes that take a cost function. They know of latents and colours, and nothing of painters."""
