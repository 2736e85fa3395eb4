"""Sortable, filterable, editable tables over the network's columns."""
