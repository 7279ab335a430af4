"""Line charts as PNG or SVG, drawn with no display."""
