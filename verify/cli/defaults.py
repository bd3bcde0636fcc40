"""What a worker may spend unless the user says otherwise, on the command line and in the Python API alike."""

CLAIM_SECONDS = 300.0
ANALYSIS_LINE_SECONDS = 30.0
MEMORY_MB = 2048
