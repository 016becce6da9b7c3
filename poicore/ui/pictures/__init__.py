"""Pictures of the paths as roads, with cars on them and PoIs beside them."""
