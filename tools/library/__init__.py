"""The generator of the pigment library, and of the optics that a bare colour is given. See `__main__`."""
