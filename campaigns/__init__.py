"""Long attempts to make the kernel give a wrong verdict. docs/trust.md has the commands."""
