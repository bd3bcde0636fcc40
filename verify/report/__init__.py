"""What an audit found, and its forms for people and for programs."""
