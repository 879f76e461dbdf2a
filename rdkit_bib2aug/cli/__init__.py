"""The `bib2aug` command."""
