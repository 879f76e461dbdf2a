"""Coloured multigraphs, their paths and their topologies. Nothing here knows RDKit."""
