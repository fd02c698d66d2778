"""Pickles of `limits` from the first release name this module."""

from treeavoid._support.limits import Limits

__all__ = ["Limits"]
