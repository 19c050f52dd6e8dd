"""The script that Streamlit runs. It is alone here, because its folder goes first on the import path."""

from reliab_core.dashboard import warming

warming.fetch_plotly()
warming.wait()

from reliab_core.dashboard import layout  # noqa: E402  (slow, and so left until the browser has its own work)

layout.run()
