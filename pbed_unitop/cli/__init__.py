"""The `pbed` command."""
