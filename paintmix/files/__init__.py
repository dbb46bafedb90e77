"""Reading and writing users' files. Every failure leaves here as a PaintmixError that names the file."""
