"""The model, the analysis and the solvers. No Qt and no files."""
