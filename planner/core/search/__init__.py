"""The parts of the exact search: the cut model, its relaxation and its heuristics."""
