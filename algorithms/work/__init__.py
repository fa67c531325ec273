"""The longer halves of some algorithms, imported only when they run."""
