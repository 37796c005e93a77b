"""From what people type to a scene: fields, sources and entities."""
