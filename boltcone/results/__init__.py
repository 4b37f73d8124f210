"""What each command returns, and how that shows itself."""
