"""Charts: planning one, finding it in a picture, and measuring its cells."""
