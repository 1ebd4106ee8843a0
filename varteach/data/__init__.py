"""Bundled data sets, users' files, dates and transforms."""
