"""A learner that follows docs/reference/protocol.md, without the bjc package."""

import csv
import json
import os
import random
import struct
import time

requests = open(os.environ["BJC_REQUESTS"])
replies = open(os.environ["BJC_REPLIES"], "w")

GARBAGE = {
    "text": "Epoch 1/10",
    "twice": '{"type": "trained", "hands": 1}\n{"type": "ok"}',
    "endless": "x" * (3 << 20),
    "wrong-type": '{"type": "ok"}',
    "no-hands": '{"type": "trained"}',
    "text-metric": '{"type": "trained", "hands": 1, "metrics": {"loss": "low"}}',
}


class Run:
    """It hits below a limit that walks at random, and keeps ballast of a given size."""

    def __init__(self, request):
        self.seed = request["seed"]
        self.params = request["params"]
        self.hands = request["hands"]
        self.fault = self.params.get("fault")
        with open(request["cells"]) as file:
            self.cells = list(csv.DictReader(file))
        if request["load"]:
            with open(os.path.join(request["load"], "state", "limit.json")) as file:
                self.limit = json.load(file)
            with open(os.path.join(request["load"], "ballast"), "rb") as file:
                self.ballast = file.read()
        else:
            self.limit = 12
            self.ballast = os.urandom(self.params.get("ballast", 0))
        print("started after generation", request["generation"])
        if "show" in self.params:
            print(json.dumps({"params": self.params, "env": dict(os.environ)}))

    def train(self, request):
        if self.fault in GARBAGE:
            return GARBAGE[self.fault]
        if os.path.exists(os.environ["BJC_TEST_BRAKE"]):
            time.sleep(0.05)
        chance = random.Random(f"{self.seed} {request['generation']}")
        self.limit = min(20, max(4, self.limit + chance.choice([-1, 1])))
        self.hands += chance.randint(300, 900)
        metrics = {"limit": self.limit, "ballast": len(self.ballast), "later": None}
        return json.dumps({"type": "trained", "hands": self.hands, "metrics": metrics})

    def policy(self, request):
        hits = [int(cell["total"]) < self.limit for cell in self.cells]
        forms = {
            "illegal": bytes([4] * len(hits)),
            "short": bytes(10),
            "nan": struct.pack("<5d", float("nan"), 0, 0, 0, 0) * len(hits),
            "mixed": struct.pack("<5d", 0.25, 0.7500001, 0, 0, 0) * len(hits),
        }
        with open(request["path"], "wb") as file:
            file.write(forms.get(self.fault, bytes(hits)))

    def save(self, request):
        os.mkdir(os.path.join(request["folder"], "state"))
        with open(os.path.join(request["folder"], "state", "limit.json"), "w") as file:
            json.dump(self.limit, file)
        with open(os.path.join(request["folder"], "ballast"), "wb") as file:
            file.write(self.ballast)
            if self.fault == "huge":
                file.truncate(257 << 20)


def main():
    print(json.dumps({"type": "hello", "protocol": 1}), file=replies, flush=True)
    for line in requests:
        request = json.loads(line)
        reply = None
        if request["type"] == "start":
            run = Run(request)
        else:
            reply = getattr(run, request["type"])(request)
        print(reply or '{"type": "ok"}', file=replies, flush=True)


main()
