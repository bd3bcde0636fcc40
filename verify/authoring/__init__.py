"""From what a person types or pastes to claim files. Text is parsed, and never evaluated."""
