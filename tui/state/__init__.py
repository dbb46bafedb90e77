"""What the painter is working on, as small states that announce their changes. They know nothing of widgets."""
