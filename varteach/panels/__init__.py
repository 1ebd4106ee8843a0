"""Interactive panels. Each opens on a built-in example, or takes your own model or data."""

from varteach.panels.base import Panel
from varteach.panels.ordering import OrderingPanel

__all__ = ["OrderingPanel", "Panel"]
