"""The physics: Kubelka-Munk theory, spectral upsampling, and the camera."""
