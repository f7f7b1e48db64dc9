"""The dashboards. Each module puts widgets together for one notebook."""
