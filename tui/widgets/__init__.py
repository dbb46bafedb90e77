"""Widgets. Each owns its keys and its messages, and draws colours untinted by focus or cursor."""
