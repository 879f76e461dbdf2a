"""Results out: from graphs to RDKit molecules, tables and files."""
