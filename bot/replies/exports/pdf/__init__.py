"""The PDF statement."""
