"""Illustrations, computed in floating point. No verdict rests on them."""
