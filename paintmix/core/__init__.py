"""What a mix of single colours needs: colours, paints, pigments and models. NumPy is loaded only for arrays."""
