"""Simulated cards that speak the real bytes and keep a screen."""
