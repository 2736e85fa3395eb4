"""Questions about a network as it stands: what fails, and what that cuts off."""
