"""Identification schemes, and what is computed from an identified model."""
