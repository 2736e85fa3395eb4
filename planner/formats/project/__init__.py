"""The .netplan file."""
