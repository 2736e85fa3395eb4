"""The planning methods, with each section of the paper in a module of its own."""
