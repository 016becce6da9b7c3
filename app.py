"""Start with `streamlit run app.py`."""

from poicore.ui import shell

shell.run()
