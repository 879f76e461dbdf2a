"""Bounds on atoms and paths: derived, written by hand, and stored."""
