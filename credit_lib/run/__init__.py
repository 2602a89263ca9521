"""Running notebooks: parameters, papermill, the cache, records, sweeps and clusters."""
