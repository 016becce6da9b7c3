"""The guided lesson: one idea, one prediction, one control and one chart a step."""

import streamlit as st

from poicore.studies.lesson import STEPS, words
from poicore.ui import shell, widgets
from poicore.ui.charts import display
from poicore.ui.lesson.figures import step_chart

shell.enter("The game in eight steps", controls=False)
keys = list(STEPS)
key = widgets.choice(
    "Step", "step", {key: str(at) for at, key in enumerate(keys, 1)}, label_visibility="collapsed"
)
at, step, text = keys.index(key), STEPS[key], words()[key]


def go_to(position: int) -> None:
    st.session_state.step = keys[position]


left, right = st.columns([2, 3], gap="large")
with left:
    st.header(f"{at + 1}. {text['title']}", anchor=False)
    st.markdown(text["idea"])
    guess = st.radio(
        f"**{text['question']}**",
        text["choices"],
        None,
        key=f"guess:{key}",
        persist_state="session",
    )
    revealed = key in st.session_state.setdefault("revealed", set())
    if guess and revealed:
        answer = step.answer()
        right_guess = guess == text["choices"][answer.choice]
        verdict = st.success if right_guess else st.info
        verdict(
            f"**{'Yes.' if right_guess else 'Not quite.'}** {text['answer'].format(**answer.facts)}"
        )
    else:
        st.button(
            "Reveal the answer",
            type="primary",
            disabled=not guess,
            on_click=st.session_state.revealed.add,
            args=(key,),
            key="reveal",
        )

least, greatest, value, stride = step.control
with right:
    if guess and revealed:
        value = st.slider(
            text["control"],
            least,
            greatest,
            value,
            stride,
            key=f"control:{key}",
            persist_state="session",
        )
        display.chart(step_chart(key, step.draft(value).scenario, value), f"lesson-{key}")
    else:
        with st.container(
            border=True, height=220, horizontal_alignment="center", vertical_alignment="center"
        ):
            st.markdown(
                "Make your prediction first. The chart and its slider will appear here.",
                width="content",
            )

with left, st.container(horizontal=True):
    st.button("Back", disabled=at == 0, on_click=go_to, args=(at - 1,), key="back")
    if at + 1 < len(keys):
        st.button(
            "Next",
            on_click=go_to,
            args=(at + 1,),
            type="primary" if revealed else "secondary",
            key="next",
        )
    elif st.button("Open this scenario in the sandbox", type="primary", key="finish"):
        shell.open_in("home", step.draft(value), show="all", which="typical", benchmark="optimum")
st.caption("The lesson uses its own scenarios and leaves the sidebar's alone.")
