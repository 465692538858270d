"""An agent whose checkpoints go wrong as its params say."""

import os
import pickle

import agent

import bjc


class Unloadable:
    def __reduce__(self):
        return int, ("no number",)


class Pickled(agent.Agent):
    def train(self):
        numbers = super().train()
        if self.fault == "for-a-while":
            self.pending = (lambda: 0) if 6 <= self.generation <= 28 else None
        # A trial of saving and loading ends before this generation.
        if self.fault == "unloadable" and self.generation == 11:
            self.pending = Unloadable()
        return numbers


class Saving(agent.Agent):
    def __init__(self, run):
        super().__init__(run)
        self.buffer = []

    def train(self):
        self.buffer.append(super().train()["mean_q"])
        # Like a DQN, it draws on its buffer only after a while.
        return {"replayed": sum(self.buffer) if self.generation > 30 else 0}

    def save(self, folder):
        if self.fault != "keeps-nothing":
            kept = self.q, self.info, self.generation
            (folder / "kept").write_bytes(pickle.dumps(kept))
        if self.fault == "latin-1":
            (folder / os.fsdecode(b"caf\xe9")).write_text("")

    def load(self, folder):
        if self.fault != "keeps-nothing":
            kept = pickle.loads((folder / "kept").read_bytes())
            self.q, self.info, self.generation = kept


def make(run):
    is_pickled = run.params["fault"] in ("for-a-while", "unloadable")
    return Pickled(run) if is_pickled else Saving(run)


bjc.serve(make)
