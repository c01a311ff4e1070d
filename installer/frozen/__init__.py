"""What runs inside the bundle: its entry points, and the probe that tries it."""
