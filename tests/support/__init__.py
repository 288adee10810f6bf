"""What tests have in common. A test imports this package, and never another test."""
