"""Chapter 17: a whole analysis without code."""
