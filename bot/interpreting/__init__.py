"""From what a message says to the question it asks: which one, with which values, and how sure."""
