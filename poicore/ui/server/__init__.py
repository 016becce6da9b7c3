"""What the server does beside Streamlit: plain routes for phones and frames, and start-up."""
