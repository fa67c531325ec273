"""The example project, which the guide uses throughout."""
