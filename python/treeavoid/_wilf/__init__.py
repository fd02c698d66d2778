"""Wilf classes: finding them, proving them and reporting them."""
