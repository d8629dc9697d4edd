"""Draws the figures and the report from stored results alone."""
