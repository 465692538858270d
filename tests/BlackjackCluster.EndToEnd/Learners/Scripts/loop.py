"""A plain loop with a lambda and an open log, which behaves as its params say."""

import os
import random
import sys
import threading
import time
from collections import defaultdict

import numpy as np

import bjc

run = bjc.init(fault=None, resume=None, episodes=10**9, epsilon=0.2)
fault = run.params["fault"]
env = run.env()
log = open("episodes.log", "w")
Q = defaultdict(lambda: np.zeros(2))
if run.params["resume"]:
    Q = run.resume(Q)
first = run.generation if run.params["resume"] == "whole" else 0
print("from episode", first)
open(os.path.join(os.environ["BJC_TEST_PIDS"], str(os.getpid())), "w").close()


def play(episode):
    state, _ = env.reset()
    done, epsilon = False, run.params["epsilon"]
    if fault == "schedule":
        epsilon *= 1 - run.progress
    while not done:
        explores = random.random() < epsilon
        action = np.random.randint(2) if explores else int(Q[state].argmax())
        after, reward, done, _, _ = env.step(action)
        target = reward + (0 if done else Q[after].max())
        Q[state][action] += 0.05 * (target - Q[state][action])
        state = after
    if episode % 100 == 0:
        print(episode, reward, file=log)
        if os.path.exists(os.environ["BJC_TEST_BRAKE"]):
            time.sleep(0.05)
    return time.time() if fault == "clock" else reward


try:
    for episode in range(first, run.params["episodes"]):
        try:
            reward = play(episode)
            if fault == "exit" and episode == 1500:
                threading.Thread(target=threading.Event().wait).start()
                break
            if fault == "text":
                run.report(Q, reward="high")
            elif fault == "tail":
                run.report(Q, reward=reward)
                if episode == 2999:
                    Q.clear()
            elif fault != "silent":
                run.report(None if fault == "no-policy" else Q, reward=reward)
        except BaseException if fault in ("stubborn", "text") else ():
            pass
finally:
    print("done", file=log)
if fault == "exit":
    sys.exit(3)
np.save("model.npy", len(Q))
