"""A risk map in the formats of other programs."""

import io
import json

import numpy as np

from reliab_core.site.geography import to_degrees
from reliab_core.site.individual.maps import RiskMap
from reliab_core.site.individual.zones import contours, cut_levels
from reliab_core.site.model import Origin


def grid_csv(risk_map: RiskMap) -> bytes:
    """One row for each cell's centre: x and y in metres, and the risk a year."""
    columns = [f"{x:.12g}" for x in risk_map.x]
    rows = (
        f"{x},{y:.12g},{risk:.7g}\n"
        for y, risks in zip(risk_map.y.tolist(), risk_map.risk.tolist(), strict=True)
        for x, risk in zip(columns, risks, strict=True)
    )
    return ("x,y,risk\n" + "".join(rows)).encode()


def grid_ascii(risk_map: RiskMap) -> bytes:
    """An ESRI ASCII grid in the site's metres. Its cells must be square, so oblong ones are computed again."""
    x0, y0, x1, y1 = risk_map.extent
    size, risk = max(x1 - x0, y1 - y0) / len(risk_map.x), risk_map.risk
    if not np.isclose(x1 - x0, y1 - y0, rtol=1e-9):
        x, y = np.meshgrid(
            *(a + size * (np.arange(np.ceil((b - a) / size - 1e-9)) + 0.5) for a, b in ((x0, x1), (y0, y1)))
        )
        risk = risk_map.at(x.ravel(), y.ravel()).reshape(x.shape)
    header = {
        "ncols": risk.shape[1],
        "nrows": len(risk),
        "xllcorner": x0,
        "yllcorner": y0,
        "cellsize": size,
        "NODATA_value": -9999,
    }
    out = io.BytesIO()
    np.savetxt(
        out, risk[::-1], "%.6e", header="\n".join(f"{key} {value:.12g}" for key, value in header.items()), comments=""
    )
    return out.getvalue()


def contours_geojson(risk_map: RiskMap, origin: Origin | None) -> bytes:
    """One feature for each level: in longitude and latitude, or in the site's metres where it has no origin."""
    features = [
        {
            "type": "Feature",
            "properties": {
                "risk_per_year": level,
                "cut_by_edge": level in cut_levels(risk_map),
                "coordinates": "WGS 84" if origin else "site metres",
            },
            "geometry": {
                "type": "MultiLineString",
                "coordinates": [
                    (to_degrees(origin, line).round(7) if origin else line.round(2)).tolist() for line in lines
                ],
            },
        }
        for level, lines in contours(risk_map).items()
        if lines
    ]
    return json.dumps({"type": "FeatureCollection", "features": features}).encode()
