"""The baseline for `pages`: a slider, and as many plain figures as the URL asks for."""

import numpy as np
import plotly.graph_objects as go
import streamlit as st

st.set_page_config(layout="wide")
value = st.slider("Value", 1.0, 5.0, 2.0)
x = np.linspace(0, 5, 200)
for i, column in enumerate(st.columns(int(st.query_params["figures"]))):
    figure = go.Figure([go.Scatter(x=x, y=np.sin(k * value * x)) for k in (1, 2, 3)])
    column.plotly_chart(figure.update_layout(title="A figure", height=340), key=f"figure {i}")
