"""A plan as JSON, with one flight on each line."""

import json
from datetime import datetime
from decimal import Decimal

from dman_gui.files.exports.content import Export, Selection, whole_if_possible
from dman_gui.files.exports.summary import limit_text
from dman_gui.files.lists import PLAN_FORMAT
from dman_gui.files.measures import measure_to_data
from dman_gui.language import worded
from dman_gui.model.answers import RunwaySaving
from dman_gui.model.plan import Limit


def json_text(export: Export) -> str:
    plan, selection = export.plan, export.selection
    names, rows = export.table()
    document: dict[str, object] = {
        "format": PLAN_FORMAT,
        "status": plan.status.value,
        **_limit_members(plan.limit),
        "total_delay_s": plan.total_delay_s,
        "weighted_delay_s": whole_if_possible(plan.weighted_delay_s),
        "fcfs_total_delay_s": plan.fcfs_total_delay_s,
        "lower_bound_s": whole_if_possible(plan.lower_bound_s),
        **export.figures,
        **_saving_members(export.runway_saving),
        "solve_time_s": round(plan.solve_time_s, 6),
        "airport": export.scenario.airport.icao,
        **{key: value for key, value in _conditions(export).items() if value},
        "alerts": [worded(alert.text) for alert in plan.alerts],
        "flights": [dict(zip(names, row, strict=True)) for row in rows],
    }
    if export.scenario.arrivals:
        document["arrivals"] = [
            {
                "callsign": a.callsign,
                "type": a.type,
                "runway": a.runway,
                "eldt": export.moment(a.eldt),
            }
            for a in export.scenario.arrivals
            if selection.holds(a.runway, a.eldt)
        ]
    if selection != Selection():
        start, end = map(export.moment, selection.period)
        document["selection"] = {"runways": selection.runways, "from": start, "until": end}
    members = ",\n".join(f'  "{key}": {_member(value)}' for key, value in document.items())
    return f"{{\n{members}\n}}\n"


def _conditions(export: Export) -> dict[str, object]:
    scenario = export.scenario
    return {
        "branch": export.what_if,
        "configuration": scenario.configuration,
        "now": export.moment(scenario.now),
        "measures": [measure_to_data(measure) for measure in scenario.measures],
    }


def digits(number: int) -> str:
    """`str` refuses an integer of over 4,300 digits, which a count of sequences can have."""
    return f"{Decimal(number):f}"


def _limit_members(limit: Limit | None) -> dict[str, str]:
    return {"limit": limit.value, "limit_text": worded(limit_text(limit))} if limit else {}


def _saving_members(saving: RunwaySaving | None) -> dict[str, float]:
    if saving is None:
        return {}
    return {"flights_moved": saving.moved, "runway_saving_s": whole_if_possible(saving.delay_s)}


def _member(value: object) -> str:
    if isinstance(value, list) and value:
        return "[\n" + ",\n".join(f"    {_dumps(item)}" for item in value) + "\n  ]"
    return digits(value) if isinstance(value, int) else _dumps(value)


def _dumps(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, default=datetime.isoformat)
