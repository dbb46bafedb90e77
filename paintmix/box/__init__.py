"""`Box`, which turns a caller's names into paints, and weights into colours."""
