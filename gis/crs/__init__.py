"""CRSs as systems, transformations between them, and coordinates that do not fit theirs."""
