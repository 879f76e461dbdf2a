"""The Python face of the native search: bounds in, graphs out."""
