"""The forms that add a sign, change its options and edit its pages."""
