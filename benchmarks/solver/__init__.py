"""The solver beside its rivals, and its growth with the size of a round."""
