"""Finding evidence about orbits: floats locate, and the trusted integrator is run to choose its steps."""
