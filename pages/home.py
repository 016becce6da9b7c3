"""The sandbox: every mechanism on the sidebar's scenario."""

import streamlit as st

from poicore.studies.one_parameter import dials
from poicore.ui import cache, shell, widgets
from poicore.ui.charts import display
from poicore.ui.charts.comparison import MARKS_EXPLAINED, flows_chart, welfare_chart
from poicore.ui.home import sentences
from poicore.ui.home.series import series_chart

draft, view = shell.enter("Who takes the long way?")
st.markdown(
    "Drivers pick a path and share the points of interest (PoIs) they pass, so each would "
    "rather leave the costly paths to others. Compare no mechanism (**No-Mech**) with "
    "restricting information (**AIR**) and with side payments (**ASP**)."
)

# One batch serves all three charts: the sidebar's scenario is one of the series.
choices = {key: dial.label for key, dial in dials(draft).items()}
series = cache.series(draft, widgets.chosen("dial", choices), view.names, view.which)
found = series.comparisons[series.current]
left, right = st.columns(2)
with left:
    display.chart(flows_chart(found), "flows")
with right:
    display.chart(welfare_chart(found, view.benchmark), "welfare")
with st.container():
    widgets.failures(found)
    st.markdown(sentences.who_wins(found, view.benchmark))
with st.container(horizontal=True, vertical_alignment="bottom"):
    widgets.benchmark_choice()
    widgets.equilibrium_choice()
    st.caption(
        f"{sentences.small_print(found)} {MARKS_EXPLAINED if view.show == 'all' else ''}",
        width="stretch",
    )

st.header("What if one thing changes?", anchor=False)
widgets.choice("Vary", "dial", choices, label_visibility="collapsed", wrap=True)
display.chart(series_chart(series, view.benchmark), "one-parameter")

st.header("Are the promises kept?", anchor=False)
widgets.table(sentences.PROMISES, [sentences.promises(found, name) for name in found.outcomes])
st.caption(
    "Individual rationality, incentive compatibility and budget balance, per driver, at the "
    f"{view.which} equilibrium. Regret is the most that any driver could gain by switching path; "
    f"up to {found.tolerance:.1g} counts as none."
)
