"""The student's page: plain HTML, which needs no Streamlit session."""
