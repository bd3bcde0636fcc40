"""An audit as a page, a letter, a list of findings, or input for a CI service."""
