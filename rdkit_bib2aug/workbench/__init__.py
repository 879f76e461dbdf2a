"""Tools for finding useful bounds and useful candidates without guessing parameters."""
