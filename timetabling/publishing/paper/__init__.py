"""Pages laid out to the point, so that nothing overflows and the PDF and print view agree."""
