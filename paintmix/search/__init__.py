"""The reverse question: which paints, in what parts, give a colour, and what they can reach at all."""
