"""What every part of the window builds on: the document, commands, settings and the worker thread."""
