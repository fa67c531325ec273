"""Rasters moved by the same operation as vectors. Start with reproject.py."""
