"""One search to several independent ones."""
