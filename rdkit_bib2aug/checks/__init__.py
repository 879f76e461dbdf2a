"""Checks on results that owe nothing to the search."""
