"""The joint cut open in 3D: a window, an image or a web page."""
