"""Units in headers and cells: read, or asked for, and never assumed in silence."""
