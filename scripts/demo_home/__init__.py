"""The demo: simulated signs, and a Home Assistant that has them."""
