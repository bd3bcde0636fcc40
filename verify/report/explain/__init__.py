"""A certificate retold in steps for a mathematician. No verdict rests on it."""
