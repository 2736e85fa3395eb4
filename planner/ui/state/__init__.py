"""What the views show: the document with its undo stack, and the answers that follow it."""
