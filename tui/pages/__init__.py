"""The pages. Each shows the one Studio, and changes it."""
