"""The steps of read_data: bytes to cells, cells to dates and numbers, and finding the table."""
