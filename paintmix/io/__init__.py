"""Reading and writing users' files: tables, palettes, images and recipe text; and saving safely."""
