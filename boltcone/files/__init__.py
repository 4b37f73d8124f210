"""The one layer through which every command reads and writes files."""
