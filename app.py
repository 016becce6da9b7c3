"""Start with `streamlit run app.py`: the dashboard and the students' page, in one process."""

import streamlit as st

from poicore.ui import shell
from poicore.ui.server import startup

if __name__ == "__main__":  # as under Streamlit's AppTest, which has no server
    shell.run()
else:
    app = st.App(
        startup.SCRIPT,
        routes=startup.routes(),
        middleware=startup.middleware(),
        lifespan=startup.lifespan,
    )
