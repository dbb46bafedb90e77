"""From a photo and a box of paints to a whole painting: its preview, its mixes, its regions and its tubes."""
