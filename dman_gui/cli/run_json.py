"""A training run as JSON. Scripts rely on the keys, so none is taken from a field's name."""

from dman_gui.files.json_text import readable_json
from dman_gui.model.times import Time, to_datetime
from dman_gui.training.decisions import Decision
from dman_gui.training.scoring import Result


def decision_data(decision: Decision) -> dict[str, object]:
    return {
        "at": _iso(decision.at),
        "callsign": decision.callsign,
        "done": decision.done,
        "better": decision.better,
        "cost_s": decision.cost_s,
        "delay_s": decision.delay_s,
        "queue_s": decision.queue_s,
        "slots_missed": decision.slots_missed,
    }


def run_json(result: Result, **more: object) -> str:
    run, figures = result.run, result.figures
    takeoffs = [
        {
            "callsign": aircraft.callsign,
            "runway": aircraft.runway,
            "ardt": _iso(aircraft.asrt),
            "asat": _iso(aircraft.asat),
            "aobt": _iso(aircraft.aobt),
            "atot": _iso(aircraft.atot),
            "delay_s": aircraft.delay_s(run.now),
            "queue_s": aircraft.queue_s(run.now),
        }
        for aircraft in run.departed
    ]
    data = {
        "format": 1,
        "exercise": run.exercise.name,
        "seed": run.seed,
        "score": result.score,
        "flights": figures.flights,
        "departed": figures.departed,
        "total_delay_s": figures.total_delay_s,
        "queue_s": figures.queue_s,
        "throughput_per_hour": figures.throughput_per_hour,
        "slots": figures.slots,
        "slots_missed": figures.slots_missed,
        "started": figures.started,
        "started_on_tsat": figures.started_on_tsat,
        "stopped_clearances": figures.stopped_clearances,
        "separation_breaches": figures.separation_breaches,
        "cost_s": figures.cost_s,
    }
    return readable_json(data | more | {"takeoffs": takeoffs})


def _iso(time: Time | None) -> str | None:
    return None if time is None else to_datetime(time).isoformat()
