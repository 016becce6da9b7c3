"""Start with `streamlit run app.py`: the dashboard and the students' page, in one process."""

import streamlit as st

from poicore.ui import shell
from poicore.ui.server import wiring

if __name__ == "__main__":  # as under Streamlit's AppTest, which has no server
    shell.run()
else:
    app = st.App(
        wiring.SCRIPT,
        routes=wiring.routes(),
        middleware=wiring.middleware(),
        lifespan=wiring.lifespan,
    )
