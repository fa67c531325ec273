"""Rows as whole columns, which GDAL reads and writes with no Python call for each feature."""
