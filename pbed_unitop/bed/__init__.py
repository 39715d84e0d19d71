"""The packed bed: its balance, its integration, its limits and its result."""
