"""Program to circuit."""
