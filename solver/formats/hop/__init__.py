"""HOP XML, the format of HOP-2010 and NeoSolver."""
