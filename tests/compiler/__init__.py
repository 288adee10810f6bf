"""What the compiler makes and what that costs: the cache, debug information, memory and size."""
