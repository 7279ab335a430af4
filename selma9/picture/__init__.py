"""What things look like, as strokes and labels. Nothing here touches the 339."""
