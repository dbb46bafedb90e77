"""From a photo and a box of paints to a whole painting: its preview, its mixes and regions, and the tubes that it needs."""
