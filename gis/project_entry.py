"""Where a project keeps its chosen system and its fits. This loads without NumPy."""

ENTRY = "tekdilim", "crs"
FITS_ENTRY = "tekdilim", "fits"
