"""What the exhibit shows outside the tube."""
