"""The layouts of text, pictures and files on the card. No I/O."""
