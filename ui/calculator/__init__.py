"""The coordinate calculator."""
