"""Widgets: the player, and the parts that dashboards are made of."""
