"""The models for other solvers. Their packages are imported on first use, so that a report needs none."""
