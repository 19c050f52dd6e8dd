"""Failure laws: the chance that an item is down at a time. Each is one module, and `Component.law` picks among them."""
