"""The game as a finite class plays it: rules, bots, rooms and their store. No Streamlit here."""
