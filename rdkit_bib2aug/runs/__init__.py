"""Long runs: a folder of checkpoints, filled by local processes or a Dask cluster."""
