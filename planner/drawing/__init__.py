"""How a network looks, for the canvas and for exported pictures alike. No Qt."""
