"""Accuracy and speed, each beside a peer measured in the same run. See `python -m benchmarks --help`."""
