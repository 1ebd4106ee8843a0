"""The numbers: numpy, scipy and pandas, with no widgets and no files."""
