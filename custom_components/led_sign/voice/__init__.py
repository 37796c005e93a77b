"""What the intents and the language-model tools share."""
