"""Pattern avoidance in trees and words.

>>> from treeavoid import Av
>>> Av("21543,1011").counts(8)
[1, 1, 2, 5, 14, 41, 123, 374, 1147]
"""

from treeavoid._av import Av
from treeavoid._errors import LimitError, NotationError
from treeavoid._limits import limits
from treeavoid._pattern import Pattern
from treeavoid._tree import Tree

__all__ = ["Av", "LimitError", "NotationError", "Pattern", "Tree", "limits"]
__version__ = "0.1.0"
