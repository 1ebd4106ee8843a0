"""A panel run ahead of time over a bounded set of states, for a page that has no Python."""
