"""Grammars: their text, their faults, and the form in which the core takes them."""
