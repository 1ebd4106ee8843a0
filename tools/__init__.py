"""Commands for the developers."""
