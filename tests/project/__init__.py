"""What surrounds the code: packages, examples, benchmarks, generated pages and these tools."""
