"""The library of real pigments. It needs only the standard library, and reads its data when first asked."""
