"""A small randomised heuristic, to show how a program in any language enters a comparison:

    prpump compare data/large --solvers search --time-limit 1 \\
        --program "greedy=python3 examples/greedy.py {instance} {seed} {seconds}"

It prints each better plan as one line of JSON, and ends before its time is up.
"""
import json
import math
import random
import sys
import time

started = time.monotonic()
with open(sys.argv[1], encoding="utf-8") as file:
    instance = json.load(file)
if instance["format"] != "prpump-instance/1":
    sys.exit(f"greedy.py knows only the rules of prpump-instance/1, and this is {instance['format']}")
rng = random.Random(int(sys.argv[2]))
deadline = started + 0.8 * float(sys.argv[3]) - 0.3  # The interpreter's start counts too, and can be slow.

wells, travel = instance["wells"], instance["travel"]
DEPOT = -1


def minutes(a, b):
    """The travel time between two wells, given by index, or from or to the depot."""
    if travel["kind"] == "matrix":
        road = travel["minutes"][a + 1][b + 1]
        return math.inf if road is None else road
    p = instance["depot"] if a == DEPOT else wells[a]
    q = instance.get("endDepot", instance["depot"]) if b == DEPOT else wells[b]
    if travel["kind"] == "euclidean":
        return math.hypot(p["x"] - q["x"], p["y"] - q["y"]) * travel["minutesPerUnit"]
    lat1, lon1, lat2, lon2 = (math.radians(site[key]) for site in (p, q) for key in ("latitude", "longitude"))
    h = math.sin((lat2 - lat1) / 2) ** 2 + math.cos(lat1) * math.cos(lat2) * math.sin((lon2 - lon1) / 2) ** 2
    return 2 * 6371.0088 * math.asin(math.sqrt(h)) * travel["detour"] / travel["speedKmh"] * 60


def build_route(day, ready_on):
    """Goes on to the ready well with the most volume per minute, under noise, while there is time to get home."""
    route, here, used = [], DEPOT, 0
    while True:
        offers = []
        for i, well in enumerate(wells):
            stop = minutes(here, i) + well["service"] if ready_on[i] <= day else math.inf
            if used + stop + minutes(i, DEPOT) <= instance["shift"]:
                offers.append((well["volume"] / (stop + 1) * rng.uniform(0.8, 1), i, stop))
        if not offers:
            return route
        _, here, stop = max(offers)
        used += stop
        ready_on[here] = day + wells[here]["refillDays"] + 1
        route.append(here)


best = -1
while True:
    began = time.monotonic()
    ready_on = [well.get("firstDay", 1) for well in wells]
    days = [[build_route(day, ready_on) for _ in range(instance["vehicles"])] for day in range(1, instance["days"] + 1)]
    routes = [route for day in days for route in day]
    volume = sum(wells[i]["volume"] for route in routes for i in route)
    if volume > best and (instance["allowIdle"] or all(routes)):
        best = volume
        plan = [
            {"day": d, "routes": [{"vehicle": v, "wells": [wells[i]["id"] for i in route]} for v, route in enumerate(day, 1)]}
            for d, day in enumerate(days, 1)
        ]
        print(json.dumps({"days": plan}), flush=True)  # A plan counts from when it arrives, so flush it.
    if 2 * time.monotonic() - began > deadline:  # Another plan would end too late.
        break
