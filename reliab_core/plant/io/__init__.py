"""Equipment lists, as plants keep them."""
