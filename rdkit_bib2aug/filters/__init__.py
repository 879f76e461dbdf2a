"""Which molecules a user wants besides the bounds: substructures, ring sizes, plausibility."""
