"""The `varteach` command."""
