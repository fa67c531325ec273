"""The system dialog."""
