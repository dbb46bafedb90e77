"""Modules under the names that they were released with, such as `paintmix.profile`, for programs and pickles.

`paintmix` looks in this folder too. Nothing in the project imports from it.
"""
