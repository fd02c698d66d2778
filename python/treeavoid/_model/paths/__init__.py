"""Lattice paths: their steps, their patterns, and the word automata of their classes."""
