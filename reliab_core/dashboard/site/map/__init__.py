"""The map as a workbench: drawn by the browser, which reports each click, drag and drawn shape."""
