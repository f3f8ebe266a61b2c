"""FET's `.fet` files: versions 5 to 7 are read, and version 6 is written."""
