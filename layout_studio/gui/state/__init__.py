"""The open project, and the background work that changes it."""
