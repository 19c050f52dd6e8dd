"""Starts the dashboard: `streamlit run app.py`."""

import streamlit as st

from reliab_core.dashboard.warming import lifespan
from reliab_core.locations import SHELL

# The navigation lives in a script of its own: with a pages/ folder beside this file,
# Streamlit would bypass a plain script when a fresh server's first request is a deep link.
app = st.App(SHELL, lifespan=lifespan)
