"""PoIs fetched over the network: Gowalla's check-ins, and OpenStreetMap's places."""
