"""Many problems for many targets."""
