"""The `reliab` command: it reads, calls the core, and prints."""
