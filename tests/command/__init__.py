"""The `uro` command: its options, its help, the prompt and `bench`."""
