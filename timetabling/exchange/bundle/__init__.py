"""All of a network's published PDFs as one ZIP."""
