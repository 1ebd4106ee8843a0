"""Set identification: the machinery behind Rotations."""
