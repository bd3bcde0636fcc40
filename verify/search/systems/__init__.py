"""Systems of equations whose degrees are too high for cylindrical coverings."""
