"""Mathematics and prose as data, and their typesetting."""
