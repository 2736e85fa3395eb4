"""Reading and writing files. Every reader gives sheets, and one assembler makes a network of them."""
