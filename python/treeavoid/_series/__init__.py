"""Generating functions. docs/proofs.md has the arguments that this package relies on."""
