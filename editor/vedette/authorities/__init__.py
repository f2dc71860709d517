"""Where authorities are kept and searched."""

from vedette.authorities.sources import AuthoritySources
from vedette.authorities.store import Hit, Store

__all__ = ["AuthoritySources", "Hit", "Store"]
