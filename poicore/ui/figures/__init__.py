"""Results in, Plotly figures out, as plain dictionaries. No module here calls Streamlit."""
