"""Pictures and HTML, for notebooks and files."""
