"""The gates of preparations and of tests. Several stages price or build them."""
