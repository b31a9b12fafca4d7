"""The certificate format: its claims and steps as types, their JSON by version, and the statement in words."""
