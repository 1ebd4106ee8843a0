"""Point identification by equality restrictions: the machinery behind ShortRun and LongRun."""
