"""Chart parts that several pages share."""
