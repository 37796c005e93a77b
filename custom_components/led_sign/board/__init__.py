"""What should be on a sign now, and the layer that keeps the sign equal to it."""
